FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/diversion-portal \
    && /opt/diversion-portal/bin/pip install --no-cache-dir -c /source/constraints.txt /source

FROM python:3.11-slim
COPY --from=build /opt/diversion-portal /opt/diversion-portal
RUN useradd --system --uid 503 diversion \
    && install --directory --owner diversion --mode 700 /var/lib/diversion-portal
ENV DIVERSION_HOME=/var/lib/diversion-portal \
    PATH=/opt/diversion-portal/bin:$PATH \
    PYTHONUNBUFFERED=1
USER diversion
WORKDIR /var/lib/diversion-portal
CMD ["diversion-portal", "serve", "--host", "0.0.0.0"]
