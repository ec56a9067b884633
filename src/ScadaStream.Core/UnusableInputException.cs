namespace ScadaStream.Core;

/// <summary>
/// A file, setting or data set that the user must mend. The message is one whole sentence for them, shown with no stack trace.
/// </summary>
internal sealed class UnusableInputException(string message, Exception? inner = null) : Exception(message, inner);
