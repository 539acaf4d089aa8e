# The pinned Showdown server, set up as `forewarn server` sets it up: any name logs in without a password.
#   docker build --file deploy/showdown.Dockerfile --tag forewarn-showdown .

# This image has no C compiler, so no time goes into compiling an engine that the server does not use.
FROM python:3.11-slim-bookworm AS build
ENV FOREWARN_SHOWDOWN_CACHE=/opt/showdown
WORKDIR /src
COPY . .
RUN python -m venv /opt/forewarn \
    && /opt/forewarn/bin/pip install --no-cache-dir --constraint constraints.txt . \
    && /opt/forewarn/bin/python -P -c "from bot.client.local.install import showdown_dir; showdown_dir()"

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --create-home showdown
COPY --from=build /opt/forewarn /opt/forewarn
COPY --from=build /opt/showdown /opt/showdown
ENV PATH=/opt/forewarn/bin:$PATH \
    FOREWARN_SHOWDOWN_CACHE=/opt/showdown
USER 10001
EXPOSE 8000
ENTRYPOINT ["forewarn", "server", "--host", "0.0.0.0", "--port", "8000"]
