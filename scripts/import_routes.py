"""Gives a stack on ministack its routes, and prints the id of its API.

SAM defines routes, authorizer and CORS in the API's OpenAPI body, which ministack
ignores. This makes the same calls for that body as CloudFormation's import does.
"""

import json
import re
import sys
from typing import Any

import boto3


def function_arn(uri: Any, physical_ids: dict[str, str]) -> str:
    (logical_id,) = set(re.findall(r"\b[A-Z]\w+Function\b", json.dumps(uri)))
    arn: str = boto3.client("lambda").get_function_configuration(FunctionName=physical_ids[logical_id])["FunctionArn"]
    return arn


def import_cors(gateway: Any, api_id: str, body: dict[str, Any], origin: str) -> None:
    _, cors, _ = body["x-amazon-apigateway-cors"]["Fn::If"]
    cors["allowOrigins"] = [origin]  # ministack transforms with the parameters' defaults.
    gateway.update_api(ApiId=api_id, CorsConfiguration={name[0].upper() + name[1:]: cors[name] for name in cors})


def import_authorizer(gateway: Any, api_id: str, body: dict[str, Any], physical_ids: dict[str, str]) -> str:
    defined = body["components"]["securitySchemes"]["Caller"]["x-amazon-apigateway-authorizer"]
    arn, region = function_arn(defined["authorizerUri"], physical_ids), gateway.meta.region_name
    authorizer_id: str = gateway.create_authorizer(
        ApiId=api_id,
        Name="Caller",
        AuthorizerType=defined["type"].upper(),
        AuthorizerUri=f"arn:aws:apigateway:{region}:lambda:path/2015-03-31/functions/{arn}/invocations",
        AuthorizerPayloadFormatVersion=defined["authorizerPayloadFormatVersion"],
        EnableSimpleResponses=defined["enableSimpleResponses"],
        IdentitySource=defined["identitySource"],
        AuthorizerResultTtlInSeconds=defined["authorizerResultTtlInSeconds"],
    )["AuthorizerId"]
    return authorizer_id


def deny_as_under_sam_local(authorizer: str) -> None:
    """Like sam local, ministack takes the reply that gives 401 on AWS for an error."""
    functions = boto3.client("lambda")
    environment = functions.get_function_configuration(FunctionName=authorizer)["Environment"]
    environment["Variables"]["AWS_SAM_LOCAL"] = "true"
    functions.update_function_configuration(FunctionName=authorizer, Environment=environment)


def drop_routes(gateway: Any, api_id: str) -> None:
    """An update of the stack replaces the routes of the deploy before."""
    for route in gateway.get_routes(ApiId=api_id)["Items"]:
        gateway.delete_route(ApiId=api_id, RouteId=route["RouteId"])


def main(stack: str, origin: str) -> None:
    formation, gateway = boto3.client("cloudformation"), boto3.client("apigatewayv2")
    resources = formation.describe_stack_resources(StackName=stack)["StackResources"]
    physical_ids = {resource["LogicalResourceId"]: resource["PhysicalResourceId"] for resource in resources}
    template = formation.get_template(StackName=stack, TemplateStage="Processed")["TemplateBody"]
    api_id, body = physical_ids["Api"], template["Resources"]["Api"]["Properties"]["Body"]

    deny_as_under_sam_local(physical_ids["AuthorizerFunction"])
    drop_routes(gateway, api_id)
    import_cors(gateway, api_id, body, origin)
    guard = {"AuthorizationType": "CUSTOM", "AuthorizerId": import_authorizer(gateway, api_id, body, physical_ids)}
    for path, operations in body["paths"].items():
        for method, operation in operations.items():
            target = operation["x-amazon-apigateway-integration"]
            integration = gateway.create_integration(
                ApiId=api_id,
                IntegrationType=target["type"].upper(),
                IntegrationUri=function_arn(target["uri"], physical_ids),
                PayloadFormatVersion=target["payloadFormatVersion"],
            )
            gateway.create_route(
                ApiId=api_id,
                RouteKey="$default" if operation.get("isDefaultRoute") else f"{method.upper()} {path}",
                Target=f"integrations/{integration['IntegrationId']}",
                **(guard if {"Caller": []} in operation["security"] else {}),
            )
    print(api_id)


if __name__ == "__main__":
    main(*sys.argv[1:])
