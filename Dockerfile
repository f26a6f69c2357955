FROM python:3.13-slim AS build
RUN python -m venv /opt/cometary
ENV PATH=/opt/cometary/bin:$PATH
WORKDIR /source
COPY requirements.lock ./
RUN pip install --no-cache-dir -r requirements.lock
COPY pyproject.toml README.md ./
COPY app app
COPY workers workers
COPY migrations migrations
RUN pip install --no-cache-dir --no-deps .

FROM python:3.13-slim
# Numba's threads run on OpenMP where it is installed.
RUN apt-get update && apt-get install -y --no-install-recommends libgomp1 && rm -r /var/lib/apt/lists/* \
    && useradd --system --uid 10001 --create-home cometary \
    && install -d -o cometary /data /var/cache/cometary
COPY --from=build /opt/cometary /opt/cometary
ENV PATH=/opt/cometary/bin:$PATH NUMBA_CACHE_DIR=/var/cache/cometary COMETARY_DATA_DIR=/data
USER cometary
WORKDIR /home/cometary
RUN python -m workers.precompile
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["cometary"]
CMD ["serve", "--host", "0.0.0.0"]
