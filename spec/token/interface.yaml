overview: |
  The client sends a POST request with its key and an empty body. The response body contains only a JSON Web
  Token. The other protocols accept this token as `Authorization: Bearer TOKEN` for ten minutes, in the region
  that issued it. A token serves any number of calls, and a newer one does not revoke it. Microsoft's host is `REGION.api.cognitive.microsoft.com`, or `api.cognitive.microsoft.com`
  for a global resource.
routes:
  - {method: POST, path: /sts/v1.0/issueToken, about: Exchanges a key for a token.}
parameters:
  - {name: Ocp-Apim-Subscription-Key, in: header, required: true, about: The key. It may be sent as the query parameter Subscription-Key instead.}
  - {name: Content-Length, in: header, required: true, about: "0"}
