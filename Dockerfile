FROM python:3.11-slim-bookworm AS build
WORKDIR /source
RUN python -m venv /opt/windrow
COPY requirements.txt .
RUN /opt/windrow/bin/pip install --no-cache-dir --no-deps --requirement requirements.txt
COPY . .
# The build hook fetches Node.js and builds the frontend.
RUN /opt/windrow/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim-bookworm
# GeoDjango loads the system's GDAL and GEOS; backup and restore call PostgreSQL's client programs;
# reports take Chinese, Japanese and Korean letters from a system font.
RUN apt-get update \
    && apt-get install -y --no-install-recommends fonts-noto-cjk libgdal32 libgeos-c1v5 postgresql-client \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 10001 windrow
COPY --from=build /opt/windrow /opt/windrow
USER windrow
WORKDIR /home/windrow
ENV PATH=/opt/windrow/bin:$PATH NUMBA_CACHE_DIR=/home/windrow/kernels PYTHONUNBUFFERED=1
# A container on another kind of processor compiles again when it starts, before it serves.
RUN windrow compile
EXPOSE 8000
HEALTHCHECK --start-period=5m --timeout=10s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
ENTRYPOINT ["windrow"]
CMD ["web", "--host", "0.0.0.0", "--processes", "2"]
