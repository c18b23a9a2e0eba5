overview: |
  An empty POST with a key is answered with a bare JSON Web Token. The other protocols take it as
  `Authorization: Bearer TOKEN` for ten minutes, in the region that issued it. Microsoft's host is
  `REGION.api.cognitive.microsoft.com`, or `api.cognitive.microsoft.com` for a global resource.
routes:
  - {method: POST, path: /sts/v1.0/issueToken, about: Exchanges a key for a token.}
parameters:
  - {name: Ocp-Apim-Subscription-Key, in: header, required: true, about: The key. In the query it is Subscription-Key.}
  - {name: Content-Length, in: header, required: true, about: "0"}
