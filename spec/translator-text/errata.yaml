errata:
  - topic: Several target languages
    documents: The client repeats the parameter "to".
    practice: The service also accepts a comma-separated list, which the JavaScript SDK sends (azure-sdk-for-js recordings, 2023).
    evidence: recorded
    requirements: [translator-text.parameter.repeated-targets]
  - topic: Alternative tags and letter case
    documents: Languages and scripts are written exactly as /languages lists them, and the member in the request body is named Text.
    practice: The service accepts zh-cn and responds with zh-Hans. It accepts gujr for Gujr, and text as well as Text. Both profiles allow all of these.
    evidence: recorded
  - topic: Regions
    documents: There are 23 regions.
    practice: Azure has more regions now. The JavaScript SDK sends the string "undefined" when no region is set, and speechspec treats that as no region.
    evidence: observed
    requirements: [translator-text.request.region]
  - topic: Single quotes
    documents: Request bodies are JSON, but the curl examples use single quotes.
    practice: No recording shows what the service does with single quotes, so a server is not required to reject them. The reference server accepts them under interop, so that Microsoft's samples work.
    evidence: inferred
    requirements: [translator-text.body.double-quotes]
  - topic: Limits
    documents: Each operation has limits on elements and characters.
    practice: The limits for translate have grown from 25 elements and 5,000 characters to 1,000 elements and 50,000 characters. Both profiles use the latest limits, and each limit can be changed in the configuration.
    evidence: reported
    requirements: [translator-text.limits.elements, translator-text.limits.characters]
  - topic: Which error code applies to which problem
    documents: A table describes 40 common codes.
    practice: Only 400035 and 400036 appear in recordings, and a few more in public reports. For the other codes, the input that causes them is inferred from the table's descriptions. The service also sends 401001, which the table does not list. Its messages differ from the table's wording.
    evidence: inferred
    requirements:
      - translator-text.refusal.request
      - translator-text.refusal.parameter
      - translator-text.refusal.unsupported
      - translator-text.refusal.body
      - translator-text.refusal.limits
  - topic: Error bodies
    documents: All error responses have the same JSON format.
    practice: The service has sent an error body with Content-Type text/plain. When the gateway in front of the service rejects a request, the code is a three-digit string.
    evidence: recorded
    requirements: [translator-text.error.content-type, translator-text.error.envelope]
  - topic: Response headers
    documents: A translate response has X-MT-System, with Team or Custom for each target language, and X-Metered-Usage. Every response has X-RequestId.
    practice: The service sends the value Microsoft in X-MT-System, and not always once for each target language, so the value is not checked. In recordings from 2018 and 2019, X-Metered-Usage or both headers are missing. No SDK needs any of these three headers.
    evidence: recorded
    requirements: [translator-text.headers.translate, translator-text.headers.request-id]
  - topic: Caching and detection
    documents: The /languages response has an ETag, and the server supports If-None-Match. A result has detectedLanguage only if the server detected the language.
    practice: No recording contains a 304 response. No client is known to need the ETag, or to fail on an extra detectedLanguage.
    evidence: inferred
    requirements:
      - translator-text.headers.etag
      - translator-text.relation.not-modified
      - translator-text.result.no-needless-detection
  - topic: Mistakes in the documents
    documents: The error table misspells X-ClientTraceId as X-ClientTranceId. The older OpenAPI file declares code as a string and score as an integer. The TypeSpec definition has no /detect.
    practice: None of these is tested.
    evidence: recorded
  - topic: api-version under the resource prefix
    documents: Every request needs api-version.
    practice: Microsoft's own example for a resource's host leaves it out, because the path /translator/text/v3.0 names the version.
    evidence: documented
    requirements: [translator-text.request.api-version-under-prefix]
exclusions:
  - statement: A regional base URL keeps a request within its geography, and the global one picks the nearest data centre.
    reason: The traffic does not show where a request is processed. speechspec recognises all four hosts.
  - statement: A client that uses a multi-service key also sends the key's region.
    reason: Only the response shows that a key is regional. If a request without a region gets 401, the finding gives the missing region as the likely cause.
  - statement: A client reuses a token for the ten minutes in which it is valid.
    reason: This is advice for reducing cost. Fetching a new token earlier causes no failure.
  - statement: A client may authenticate with a Microsoft Entra ID token and Ocp-Apim-ResourceId.
    reason: These tokens need Microsoft's identity service. speechspec treats them like any other bearer token, and the reference server accepts the one that --entra-token gives.
  - statement: Accept-Language localises the names in the language list.
    reason: A server may always fall back to English.
  - statement: A result has sourceText if the input is not in the usual script of its language.
    reason: It depends on what the engine knows of scripts.
  - statement: Profanity is marked or deleted as the client requested.
    reason: The translation engine decides which words are profane.
  - statement: The server responds within 15 s, or within 120 s with a custom model.
    reason: This is a service-level target, not part of the protocol. In a test, --timeout sets the time limit.
  - statement: The Azure portal shows nine usage metrics.
    reason: The portal is not part of the wire protocol. speechspec reports compute the same nine metrics from the traffic.
