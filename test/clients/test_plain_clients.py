"""Grant, list and revoke through curl, JavaScript's fetch and requests."""

import json
import os
import subprocess
from uuid import uuid4

import pytest
import requests

API = os.environ["NOTEGATE_URL"] + "/api/v1"
HEADERS = {"X-API-Key": os.environ["NOTEGATE_KEY"], "Content-Type": "application/json"}

FETCH = """
const [url, options] = process.argv.slice(1);
fetch(url, JSON.parse(options)).then(async (reply) => console.log(await reply.text() + reply.status));
"""


def printed_by(*command):
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout.strip()
    return int(output[-3:]), json.loads(output[:-3] or "null")


def with_curl(method, url, body=None):
    headers = [f"-H{name}: {value}" for name, value in HEADERS.items()]
    data = ["-d", json.dumps(body)] if body else []
    return printed_by("curl", "-sS", "-w%{http_code}", "-X", method, *headers, *data, url)


def with_fetch(method, url, body=None):
    options = {"method": method, "headers": HEADERS, "body": body and json.dumps(body)}
    return printed_by("node", "-e", FETCH, url, json.dumps(options))


def with_requests(method, url, body=None):
    reply = requests.request(method, url, headers=HEADERS, json=body)
    return reply.status_code, reply.json() if reply.content else None


@pytest.mark.parametrize("call", [with_curl, with_fetch, with_requests])
def test_grant_list_revoke(call):
    _, note = call("POST", f"{API}/notes", {"body": "Text"})
    _, identity = call("POST", f"{API}/identities", {"agent_handle": f"plain-{uuid4()}"})
    access, grant = f"{API}/notes/{note['id']}/access", {"identity_id": identity["id"]}

    status, rule = call("POST", access, grant)
    assert (status, sorted(rule)) == (201, ["created_at", "id", "identity_id", "note_id"])
    assert call("POST", access, grant)[0] == 409
    assert call("GET", access) == (200, [rule])
    assert call("DELETE", f"{access}/{identity['id']}") == (204, None)
    assert call("DELETE", f"{access}/{identity['id']}")[0] == 404
