"""Inkbox's own SDK, unmodified, against the server at NOTEGATE_URL."""

import os
from uuid import uuid4

import pytest
import requests
from inkbox import Inkbox, InkboxAPIError
from inkbox.identities.exceptions import HandleUnavailableError

URL, KEY = os.environ["NOTEGATE_URL"], os.environ["NOTEGATE_KEY"]


@pytest.fixture
def admin():
    with Inkbox(api_key=KEY, base_url=URL) as client:
        yield client


@pytest.fixture
def identity(admin):
    return admin.create_identity(f"sdk-{uuid4()}", display_name="First", description="Made by a test")


@pytest.fixture
def agent(admin, identity):
    minted = admin.api_keys.create(label="sdk", description="For a test", scoped_identity_id=identity.id)
    assert minted.record.scoped_identity_id == identity.id
    with Inkbox(api_key=minted.api_key, base_url=URL) as client:
        yield client


def refusal(call, *args, **kwargs):
    with pytest.raises(InkboxAPIError) as raised:
        call(*args, **kwargs)
    return raised.value.status_code, raised.value.detail


def test_notes(agent, identity):
    first = agent.notes.create(title="Plan", body="Café 😀")
    second = agent.notes.create(body="Second")
    assert agent.notes.get(first.id) == first
    assert (first.created_by, [rule.identity_id for rule in first.access]) == (str(identity.id), [identity.id])

    updated = agent.notes.update(first.id, title=None, body="Thé")
    assert (updated.title, updated.body) == (None, "Thé")
    assert agent.notes.list() == [updated, second]
    assert agent.notes.list(order="created", limit=1, offset=1, identity_id=identity.id) == [updated]
    assert agent.notes.list(q="THÉ") == [updated]

    agent.notes.delete(first.id)
    assert refusal(agent.notes.get, first.id) == (404, "Note not found.")


def test_access(admin, agent, identity):
    note = admin.notes.create(body="Text")
    assert refusal(agent.notes.access.grant, note.id, identity_id=identity.id)[0] == 403
    rule = admin.notes.access.grant(note.id, identity_id=identity.id)
    assert refusal(admin.notes.access.grant, note.id, identity_id=identity.id) == (
        409,
        "The identity already has access to this note.",
    )
    assert agent.notes.access.list(note.id) == [rule]
    admin.notes.access.revoke(note.id, identity.id)
    assert refusal(admin.notes.access.revoke, note.id, identity.id) == (404, "Access rule not found.")


def test_rule_with_terms_still_parses(admin, agent, identity):
    note = admin.notes.create(body="Text")
    terms = {"identity_id": str(identity.id), "role": "reader", "expires_at": "2999-01-01T00:00:00Z"}
    requests.post(f"{URL}/api/v1/notes/{note.id}/access", headers={"X-API-Key": KEY}, json=terms).raise_for_status()
    assert [rule.identity_id for rule in agent.notes.get(note.id).access] == [identity.id]
    assert refusal(agent.notes.update, note.id, body="Changed")[0] == 403


def test_identities(admin, identity):
    handle = identity.agent_handle
    assert identity.id in [listed.id for listed in admin.list_identities()]
    with pytest.raises(HandleUnavailableError):
        admin.create_identity(handle)

    identity.update(display_name="Second", description=None)
    fetched = admin.get_identity(handle)
    assert (fetched.id, fetched.display_name, fetched.description) == (identity.id, "Second", None)

    # The SDK has no call that changes a handle, but it follows one that was changed.
    renamed = {"agent_handle": f"new-{handle}"}
    requests.patch(f"{URL}/api/v1/identities/{handle}", headers={"X-API-Key": KEY}, json=renamed).raise_for_status()
    fetched = admin.get_identity(f"new-{handle}")
    assert fetched.id == identity.id

    fetched.delete()
    assert refusal(admin.get_identity, f"new-{handle}") == (404, "Identity not found.")


def test_options_that_ask_for_nothing(admin):
    handle = f"sdk-{uuid4()}"
    created = admin.create_identity(handle, imessage_enabled=False, contact_sharing_enabled=False)
    assert created.agent_handle == handle
    status, detail = refusal(admin.create_identity, f"sdk-{uuid4()}", email_local_part="sales")
    assert (status, "not offered" in detail) == (422, True)


def test_whoami_and_keys(admin, agent, identity):
    assert agent.whoami().scope == f"agent_identity:{identity.id}"
    assert admin.whoami().auth_subtype == "api_key.admin_scoped"
    assert (agent.whoami().auth_subtype, agent.whoami().label) == ("api_key.agent_scoped.claimed", "sdk")
    assert refusal(admin.api_keys.create, label="another admin")[0] == 403
    assert refusal(Inkbox(api_key="ApiKey_wrong", base_url=URL).whoami)[0] == 401


def test_note_in_a_space(agent, identity):
    def post(path, **body):
        reply = requests.post(f"{URL}/api/v1{path}", headers={"X-API-Key": KEY}, json=body, timeout=30)
        assert reply.status_code == 201, reply.text
        return reply.json()

    space = post("/spaces", name=f"sdk-{uuid4()}")
    post(f"/spaces/{space['id']}/access", identity_id=str(identity.id))
    note_id = post("/notes", body="For the team", space_id=space["id"])["id"]

    note = agent.notes.get(note_id)
    assert (note.body, note.access) == ("For the team", [])
    assert agent.notes.list() == [note]
    assert [(rule.note_id, rule.identity_id) for rule in agent.notes.access.list(note_id)] == [(note.id, identity.id)]
    assert refusal(agent.notes.access.revoke, note_id, identity.id)[0] == 409
