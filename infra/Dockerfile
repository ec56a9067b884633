# From the repository's root: docker build -f infra/Dockerfile -t scadastream:0.1.0 .
FROM mcr.microsoft.com/dotnet/sdk:10.0-noble AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/ScadaStream.Cli --configuration Release --use-current-runtime --no-self-contained --output /app -p:RunAnalyzers=false

# Keep the one build of librdkafka that can load here. On x64 the plain one needs libsasl2; on ARM64 it is the only one for glibc.
RUN rm -f /app/alpine-librdkafka.so \
 && if [ -f /app/centos8-librdkafka.so ]; then rm /app/librdkafka.so; fi \
 && cp LICENSE /app/ \
 && mkdir /data

# No shell and no package manager. It has glibc for librdkafka and libstdc++ for FastTree; only "extra" has the time zones.
FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble-chiseled-extra
COPY --from=build /app /app

# A new volume takes its owner from the folder that it covers.
COPY --from=build --chown=1654:1654 /data /data
WORKDIR /data
USER 1654:1654

# Only --urls opens a port.
ENV ASPNETCORE_HTTP_PORTS=""
EXPOSE 5080 9464
ENTRYPOINT ["dotnet", "/app/scadastream.dll"]
CMD ["--help"]
