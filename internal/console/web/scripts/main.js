document.body.append("The API is described at api/openapi.json.");
