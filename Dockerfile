FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install -y --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home flankwise \
    && install -d -o flankwise -g flankwise -m 700 /data

COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt "/source[ifc]"

ENV FLANKWISE_DATA=/data FLANKWISE_HOST=0.0.0.0 PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=30s --timeout=20s --start-period=120s CMD ["flankwise", "health"]
CMD ["flankwise", "serve"]
