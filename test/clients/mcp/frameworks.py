"""Agent frameworks convert the tools' schemas and call the tools, with a script in place of the model."""

import json
from uuid import uuid4

import httpx2
import jsonschema
import pytest
from agents import Agent, RunContextWrapper, Runner, set_tracing_disabled
from agents.mcp import MCPServerStreamableHttp
from agents.testing import ScriptedModel, assistant_message, function_call
from google import genai
from python_client import ADMIN_KEY, URL, bearer, call, connect, new_agent

pytestmark = pytest.mark.anyio

set_tracing_disabled(True)  # The Agents SDK would send traces to OpenAI.


async def admin_calls(tool, **arguments):
    async with connect(ADMIN_KEY, "auto") as admin:
        return await call(admin, tool, **arguments)


def agents_server(key):
    return MCPServerStreamableHttp(params={"url": f"{URL}/mcp", "headers": bearer(key)})


async def run_script(agent, calls):
    """Returns each tool's output."""
    turns = [[function_call(tool, arguments, call_id=str(uuid4()))] for tool, arguments in calls]
    model = ScriptedModel([*turns, [assistant_message("Done.")]])
    result = await Runner.run(agent.clone(model=model), "Go.", max_turns=len(turns) + 1)
    return [str(item.output) for item in result.new_items if item.type == "tool_call_output_item"]


async def test_openai_agents_sdk():
    _, key = new_agent()
    calls = [
        ("create_note", {"body": "The heron nests in May."}),
        ("search_notes", {"query": "heron"}),
        ("read_note", {"note_id": str(uuid4())}),
    ]
    async with agents_server(key) as notegate:
        _, search, missing = await run_script(Agent(name="Assistant", mcp_servers=[notegate]), calls)
    assert "The heron nests in May." in search
    assert "Note not found." in missing


async def test_openai_agents_sdk_with_strict_schemas():
    handle, _ = new_agent()
    note = {"note_id": (await admin_calls("create_note", title="Birds", body="Heron"))["id"]}
    meant = [
        ("edit_note", {**note, "append": " and egret"}),
        ("edit_note", {**note, "replace": {"old": "Heron", "new": "Stork"}}),
        ("grant_access", {**note, "identity": handle, "role": "reader"}),
        ("list_access", note),
        ("search_notes", {}),
    ]
    async with agents_server(ADMIN_KEY) as notegate:
        agent = Agent(name="Assistant", mcp_servers=[notegate], mcp_config={"convert_schemas_to_strict": True})
        tools = {tool.name: tool for tool in await agent.get_mcp_tools(RunContextWrapper(None))}
        # The SDK silently leaves a schema loose if it cannot convert it.
        assert [name for name, tool in tools.items() if not tool.strict_json_schema] == []

        calls = []
        for name, arguments in meant:
            schema = tools[name].params_json_schema
            filled_in = dict.fromkeys(schema["required"]) | arguments
            jsonschema.validate(filled_in, schema)  # A strict model can send nothing else.
            calls.append((name, filled_in))
        *_, rules, newest = await run_script(agent, calls)

    assert '"role":"reader"' in rules
    assert note["note_id"] in newest
    edited = await admin_calls("read_note", **note)
    assert (edited["title"], edited["body"]) == ("Birds", "Stork and egret")


async def test_google_genai():
    created = await admin_calls("create_note", title="Birds", body="Heron")
    note = {"note_id": created["id"]}
    edit = {**note, "replace": {"old": "Heron", "new": "Stork"}, "version": float(created["version"])}
    script = [
        {"functionCall": {"name": "edit_note", "args": edit}},
        {"functionCall": {"name": "read_note", "args": {**note, "length": 4.0}}},
        {"text": "Done."},
    ]
    requests = []

    def model(request):
        requests.append(json.loads(request.content))
        return httpx2.Response(200, json={"candidates": [{"content": {"role": "model", "parts": [script.pop(0)]}}]})

    async with httpx2.AsyncClient(transport=httpx2.MockTransport(model)) as http, connect(ADMIN_KEY, "auto") as admin:
        options = {"base_url": "http://127.0.0.1:9", "httpx_async_client": http}
        gemini = genai.Client(api_key="dummy", vertexai=False, http_options=options)
        reply = await gemini.aio.models.generate_content(
            model="scripted", contents="Go.", config={"tools": [admin.session]}
        )
        offered = {tool.name: tool.input_schema["properties"] for tool in (await admin.list_tools()).tools}

    assert reply.text == "Done."
    assert "Stor" in json.dumps(requests[-1]["contents"][-1])
    declared = {
        function["name"]: function["parameters"]["properties"]
        for tool in requests[0]["tools"]
        for function in tool["functionDeclarations"]
    }
    assert {name: set(declared[name]) for name in declared} == {name: set(offered[name]) for name in offered}
    assert all("type" in argument for arguments in declared.values() for argument in arguments.values())
    assert set(declared["edit_note"]["replace"]["properties"]) == {"old", "new"}
