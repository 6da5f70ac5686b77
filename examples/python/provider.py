"""A provider with one battery, over Ballast's HTTP API. It needs only Python's standard library.

Usage: BALLAST_TOKEN=... python3 provider.py [URL]

It declares the battery, refuses its first scheduled mFRR activation, accepts the others, sends a meter reading and prints
its settlement. docs/api.md says how to start a service for it.
"""
import http.client
import json
import os
import sys
import time
import uuid
from datetime import datetime, timedelta
from urllib.error import HTTPError
from urllib.request import Request, urlopen

URL = sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8080"
TOKEN = {"Authorization": "Bearer " + os.environ["BALLAST_TOKEN"]}
UNIT = "battery"


class Refused(Exception):
    pass


def connect(path, body=None, headers=()):
    """Tries until the service answers. A post keeps its key from try to try, so it counts once."""
    request = Request(f"{URL}/api/{path}", headers={**TOKEN, **dict(headers)})
    if body is not None:
        request.data = json.dumps(body).encode()
        request.headers.update({"Content-Type": "application/json", "Idempotency-Key": str(uuid.uuid4())})
    for _ in range(60):
        try:
            return urlopen(request, timeout=30)
        except HTTPError as refusal:
            if refusal.code not in (429, 503):
                raise Refused(f"{path}: {json.load(refusal)['error']}") from None
        except OSError:
            pass
        time.sleep(1)
    sys.exit(f"{URL} does not answer")


def call(path, body=None):
    with connect(path, body) as answer:
        return json.load(answer)


def events():
    """Yields (name, record). After a lost connection it goes on from the last whole event."""
    resume = {}
    while True:
        try:
            with connect("v1/events?feeds=activations,cuts,settlements", headers=resume) as stream:
                event = {}
                for line in stream:
                    if line != b"\n":
                        field, _, value = line.decode().rstrip("\n").partition(": ")
                        event[field] = value
                    else:
                        yield event["event"], json.loads(event["data"])
                        resume = {"Last-Event-ID": event["id"]}
        except (OSError, http.client.HTTPException):
            time.sleep(1)


def moment(text):
    return datetime.fromisoformat(text.replace("Z", "+00:00"))


def declare():
    call("v1/units", {"name": UNIT, "type": "storage", "zone": "north", "min_power": -10, "max_power": 10,
                      "min_energy": 0, "max_energy": 80})
    while not (now := call("status")["market_time"]):
        time.sleep(0.2)
    start = moment(now).replace(minute=0, second=0, microsecond=0) - timedelta(hours=1)

    def series(name, value, hours=48):
        end = start + timedelta(hours=hours)
        return {"subject": UNIT, "series": name, "segments": [{"start": start.isoformat(), "end": end.isoformat(), "value": value}]}

    call("v1/updates", [series("stored_energy", 80, hours=1), series("plan", 0), series("up_price", 50), series("down_price", 10)])
    print("Declared the battery.")


def answer(activation, status, reason=""):
    try:
        call("v1/answers", {"activation": activation["id"], "status": status, "reason": reason})
    except Refused as refusal:
        print(f"Too late: {refusal}")
        return False
    print(f"{status.capitalize()}: {activation['mw']:+g} MW from {activation['start']} at {activation['price']:g}.")
    return True


def replacement(cut):
    """Who was activated instead is a rival's secret, but each gate's totals are public."""
    return next((gate for gate in call("gates")["rows"] if gate["up_mwh"] > 0 and moment(gate["time"]) >= moment(cut["time"])
                 and moment(gate["start"]) < moment(cut["start"]) + timedelta(minutes=15)), None)


def main():
    stream = events()
    next(stream)  # The stream has its place now, so nothing that follows can be missed.
    declare()
    refused = cut = replaced = metered = settled = None
    for name, record in stream:
        if name == "activations" and not refused and record["process"] == "mfrr" and not record["direct"]:
            refused = answer(record, "unavailable", "an inverter has failed") and record
        elif name == "activations":
            answer(record, "accepted")
        elif name == "cuts" and refused and record["activation"] == refused["id"]:
            cut = record
            print(f"Cut to {cut['to_mw']:g} MW: {cut['detail']}.")
        elif name == "settlements" and not metered and record["delivered_mwh"] == 2.5:  # A whole quarter hour at 10 MW.
            metered = record
            end = moment(record["start"]) + timedelta(minutes=15)
            call("v1/meter-readings", {"unit": UNIT, "start": record["start"], "end": end.isoformat(), "mw": 8})
            print(f"Metered 8 MW from {record['start']}.")
        elif name == "settlements" and metered and record["start"] == metered["start"] and record["actual_mw"] == 8:
            settled = record
            print(f"Settled: {record['delivered_mwh']:g} of {record['instructed_mwh']:g} MWh delivered, {record['payment']:.2f} paid.")
        if cut and not replaced and (replaced := replacement(cut)):
            print(f"Replaced at {replaced['id']}, which activated {replaced['up_mwh']:g} MWh.")
        if replaced and settled:
            return


if __name__ == "__main__":
    sys.stdout.reconfigure(line_buffering=True)
    try:
        main()
    except Refused as refusal:
        sys.exit(str(refusal))
