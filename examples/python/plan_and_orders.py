"""Sends a unit and its plan to a running Ballast, then prints the unit's orders at the next gate.

Usage: plan_and_orders.py [BOOTSTRAP_SERVERS [SCHEMA_REGISTRY_URL [NAMESPACE]]]
"""
import sys
import time
import uuid
from datetime import timedelta

from confluent_kafka.avro import CachedSchemaRegistryClient, MessageSerializer
from confluent_kafka import Consumer, Producer

defaults = ["127.0.0.1:9092", "http://127.0.0.1:8081", "ballast"]
servers, registry_url, namespace = sys.argv[1:] + defaults[len(sys.argv) - 1:]
registry = CachedSchemaRegistryClient({"url": registry_url})
avro = MessageSerializer(registry)


def read(topic, seconds=120):
    """Yields a topic's values from its start. Only committed records count."""
    consumer = Consumer({"bootstrap.servers": servers, "group.id": f"example-{uuid.uuid4()}",
                         "auto.offset.reset": "earliest", "isolation.level": "read_committed"})
    consumer.subscribe([f"{namespace}.{topic}"])
    deadline = time.monotonic() + seconds
    try:
        while time.monotonic() < deadline:
            message = consumer.poll(0.5)
            if message is not None and not message.error():
                yield avro.decode_message(message.value())
    finally:
        consumer.close()
    sys.exit(f"Nothing suitable came on {topic} within {seconds} s.")


def send(topic, key, fields):
    """Writes with the topic's registered schema. Fields that are left out take their defaults."""
    schema_id, schema, _ = registry.get_latest_schema(f"{namespace}.{topic}-value")
    value = {field.name: field.default for field in schema.fields if field.has_default} | fields
    producer = Producer({"bootstrap.servers": servers})
    producer.produce(f"{namespace}.{topic}", key=key, value=avro.encode_record_with_schema_id(schema_id, value))
    if producer.flush(30):
        sys.exit(f"The broker did not take the record for {topic}.")


# The settings in force give a zone, and the time at which the market clock started.
settings = next(read("settings"))
area = next(each["key"] for each in settings["given"] if each["key"].startswith("areas.")).split(".")[1]
zone = next((each["values"][0] for each in settings["given"] if each["key"] == f"areas.{area}.zones"), area)
start = settings["since"]

send("units", "gas-1", {"name": "gas-1", "type": "thermal", "zone": zone,
                        "min_power": 20.0, "max_power": 100.0, "variable_cost": 80.0})
send("unit-plans", "gas-1", {"subject": "gas-1", "series": "plan", "segments": [
    {"start": start, "end": start + timedelta(days=30), "value": 50.0, "end_value": None}]})

offer = next(each for each in read("bsp-orders") if each["owner"] == "gas-1" and each["orders"])
for order in offer["orders"]:
    print(f"{offer['gate']['process']} {order['start']:%H:%M} {order['kind']} {order['direction']}"
          f" {order['min_mw']:g} to {order['max_mw']:g} MW at {order['price']:g}")
