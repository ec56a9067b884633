namespace ScadaStream.Core.Settings;

/// <summary>Chosen when training and kept in the bundle, so that serving always matches the models.</summary>
internal enum Preset
{
    Default,

    /// <summary>The three papers as published.</summary>
    Paper,
}
