// The API reference: Swagger UI over this server's openapi.yaml.

import { client, setUpTheme } from "../site/site";
import { byId } from "../ui/dom";

interface SwaggerRequest {
  headers: Record<string, string>;
}

/** From swagger-ui-bundle.js. */
declare function SwaggerUIBundle(options: object): void;

/** Swagger UI leaves its form fields without names, and its long replies out of the tab order. */
function completeMarkup(root: HTMLElement): void {
  for (const field of root.querySelectorAll(
    ":is(select, textarea, input):not([aria-label], [id])",
  )) {
    const row = field.closest<HTMLElement>("[data-param-name], [data-property-name]")?.dataset;
    const fallback = field.tagName === "SELECT" ? "Example" : "Request body";
    field.setAttribute("aria-label", row?.paramName ?? row?.propertyName ?? fallback);
  }
  for (const text of root.querySelectorAll<HTMLElement>("pre.microlight, pre.curl"))
    text.tabIndex = 0;
}

const reference = byId("reference");
new MutationObserver(() => completeMarkup(reference)).observe(reference, {
  childList: true,
  subtree: true,
});
setUpTheme();
SwaggerUIBundle({
  domNode: reference,
  url: new URL("openapi.yaml", client.server).href,
  // Deep links sit inside the buttons that open an operation, which screen readers cannot follow.
  deepLinking: false,
  tryItOutEnabled: true,
  displayRequestDuration: true,
  defaultModelsExpandDepth: 0,
  // The default is a service on the internet.
  validatorUrl: null,
  // Colouring a reply of megabytes would freeze the tab.
  syntaxHighlight: false,
  // The curl command that it shows would otherwise have the token in it.
  showMutatedRequest: false,
  requestInterceptor: (request: SwaggerRequest) => ({
    ...request,
    headers: { ...client.token.headers, ...request.headers },
  }),
  responseInterceptor: (response: { status: number }) => {
    if (response.status === 401) void client.token.ask();
    return response;
  },
});
