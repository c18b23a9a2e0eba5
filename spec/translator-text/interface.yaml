overview: |
  A POST has `Content-Type: application/json` and an array of objects, each with a `text`. The answer is an
  array with one result for each, in order. An error has a six-digit code that starts with the HTTP status.

  The credential is `Ocp-Apim-Subscription-Key` or `Authorization: Bearer`. A regional or multi-service key
  also needs its region. In the query the two are `Subscription-Key` and `Subscription-Region`.
routes:
  - {method: GET or POST, path: "/{operation}", about: On the global host and those of the geographies.}
  - {method: GET or POST, path: "/translator/text/v3.0/{operation}", about: On a resource's own host.}
parameters:
  - {name: api-version, in: query, required: true, about: "3.0"}
  - {name: Ocp-Apim-Subscription-Region, in: header, about: The region of a regional or multi-service key.}
  - {name: X-ClientTraceId, in: header, about: A GUID for this request. In the query it is ClientTraceId.}
