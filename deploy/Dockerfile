FROM mcr.microsoft.com/dotnet/sdk:10.0.100-noble AS build
WORKDIR /source
COPY .editorconfig Directory.Build.props Directory.Packages.props ./
COPY src src
RUN dotnet publish src/Host --configuration Release --use-current-runtime --no-self-contained --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0.0-noble
COPY --from=build /app /app
COPY deploy/healthcheck /app/healthcheck
USER $APP_UID
EXPOSE 5080
HEALTHCHECK --interval=10s --timeout=5s --start-period=2m CMD ["bash", "/app/healthcheck", "5080"]
ENTRYPOINT ["/app/regime-monitor"]
CMD ["--help"]
