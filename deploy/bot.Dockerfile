# The bot, with its engine compiled. From the repository's root:
#   docker build --file deploy/bot.Dockerfile --tag forewarn .

FROM python:3.11-bookworm AS build
WORKDIR /src
COPY . .
# The last step fails the build if the engine did not compile.
RUN python -m venv /opt/forewarn \
    && /opt/forewarn/bin/pip install --no-cache-dir --constraint constraints.txt . \
    && FOREWARN_ENGINE=compiled /opt/forewarn/bin/python -P -c "import engine"

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --home-dir /data --create-home forewarn
COPY --from=build /opt/forewarn /opt/forewarn
ENV PATH=/opt/forewarn/bin:$PATH \
    FOREWARN_SETS_CACHE=/data/.cache/forewarn/sets \
    FOREWARN_STORE__PATH=/data/forewarn.db
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8377
ENTRYPOINT ["forewarn"]
CMD ["run"]
