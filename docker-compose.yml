# Every stage as its own service, fed with the bundled example. docs/cluster.md says how to start it.

x-stage: &stage
  # With no image name, each service tags the same layers under its own, and parallel builds cannot collide.
  build: .
  # A container's host name lasts across its restarts and differs between replicas, as an instance's name must.
  entrypoint: [sh, -c, 'BALLAST_INSTANCE=$$(uname -n) exec /opt/ballast/ballast "$$@"', ballast]
  restart: unless-stopped
  stop_grace_period: 45s
  depends_on: [kafka, schema-registry]
  environment:
    BALLAST_BOOTSTRAP_SERVERS: kafka:19092
    BALLAST_SCHEMA_REGISTRY_URL: http://schema-registry:8081
    BALLAST_HTTP_HOST: 0.0.0.0
    BALLAST_HTTP_PORT: "8080"
  healthcheck:
    test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8080/health/live"]
    interval: 15s
    start_period: 90s

services:
  share:
    image: busybox:1.37
    command: [sh, /deploy/share.sh, /deploy, /shared]
    network_mode: none
    volumes:
      - ./deploy:/deploy:ro
      - secrets:/shared/secrets
      - prometheus-config:/shared/prometheus
      - grafana-config:/shared/grafana

  kafka:
    image: apache/kafka:4.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,INTERNAL://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INTERNAL://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0

  schema-registry:
    image: confluentinc/cp-schema-registry:8.0.0
    restart: unless-stopped
    depends_on: [kafka]
    ports: ["127.0.0.1:8081:8081"]
    environment:
      SCHEMA_REGISTRY_HOST_NAME: schema-registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: kafka:19092
      SCHEMA_REGISTRY_SCHEMA_COMPATIBILITY_LEVEL: backward_transitive

  sequencer:
    <<: *stage
    command: [serve, examples/three-areas, --stages, sequencer, --speed, "120"]

  streams-bsp:
    <<: *stage
    command: [serve, --stages, streams-bsp]

  streams-tso:
    <<: *stage
    command: [serve, --stages, streams-tso]

  clearing:
    <<: *stage
    command: [serve, --stages, clearing]

  bm-solver:
    <<: *stage
    command: [serve, --stages, bm-solver]

  dashboard:
    <<: *stage
    command: [serve, --stages, dashboard, --token-file, /run/secrets/ballast_token]
    depends_on:
      kafka: {condition: service_started}
      schema-registry: {condition: service_started}
      share: {condition: service_completed_successfully}
    volumes: ["secrets:/run/secrets:ro"]
    ports: ["127.0.0.1:8080:8080"]

  demo-feed:
    <<: *stage
    command: [demo, --feed]
    healthcheck:
      disable: true

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    depends_on:
      share: {condition: service_completed_successfully}
    volumes: ["secrets:/run/secrets:ro", "prometheus-config:/etc/prometheus:ro"]
    ports: ["127.0.0.1:9090:9090"]

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    depends_on: [prometheus]
    volumes: ["grafana-config:/etc/grafana/provisioning:ro"]
    ports: ["127.0.0.1:3000:3000"]

volumes:
  kafka:
  secrets:
  prometheus-config:
  grafana-config:
