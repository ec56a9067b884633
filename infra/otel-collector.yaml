# Takes OTLP in and writes a summary to the collector's own log. Add your back end as an exporter, and name it in the pipelines.
# Prometheus scrapes the processors themselves, so its alerts do not depend on the collector.
receivers:
  otlp:
    protocols:
      # All interfaces of its container, so that the other containers reach it.
      grpc:
        endpoint: 0.0.0.0:4317
      http:
        endpoint: 0.0.0.0:4318

processors:
  memory_limiter:
    check_interval: 1s
    limit_mib: 200
    spike_limit_mib: 50
  batch: {}

exporters:
  debug:
    verbosity: basic

service:
  pipelines:
    traces:
      receivers: [otlp]
      processors: [memory_limiter, batch]
      exporters: [debug]
    metrics:
      receivers: [otlp]
      processors: [memory_limiter, batch]
      exporters: [debug]
    logs:
      receivers: [otlp]
      processors: [memory_limiter, batch]
      exporters: [debug]
