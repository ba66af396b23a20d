// The API reference: Swagger UI over this server's openapi.yaml.

import { client, setUpTheme } from "../site/site";
import { byId } from "../ui/dom";

interface SwaggerRequest {
  headers: Record<string, string>;
}

/** From swagger-ui-bundle.js. */
declare function SwaggerUIBundle(options: object): void;

setUpTheme();
SwaggerUIBundle({
  domNode: byId("reference"),
  url: new URL("openapi.yaml", client.server).href,
  deepLinking: true,
  tryItOutEnabled: true,
  displayRequestDuration: true,
  defaultModelsExpandDepth: 0,
  // The default is a service on the internet.
  validatorUrl: null,
  // Colouring a reply of megabytes would freeze the tab.
  syntaxHighlight: false,
  requestInterceptor: (request: SwaggerRequest) => ({
    ...request,
    headers: { ...client.token.headers, ...request.headers },
  }),
  responseInterceptor: (response: { status: number }) => {
    if (response.status === 401) void client.token.ask();
    return response;
  },
});
