errata:
  - topic: Several targets
    documents: to is repeated.
    practice: The service also takes a comma list, which the JavaScript SDK sends (azure-sdk-for-js recordings, 2023).
    evidence: recorded
    requirements: [translator-text.parameter.repeated-targets]
  - topic: Spelling
    documents: Languages and scripts are as /languages lists them, and the member is Text.
    practice: The service takes zh-cn and answers zh-Hans, takes gujr for Gujr, and takes text as well as Text. All are legal in both profiles.
    evidence: recorded
  - topic: Regions
    documents: There are 23.
    practice: Azure has more now. The JavaScript SDK sends "undefined" when it has none, which counts as no region.
    evidence: observed
    requirements: [translator-text.request.region]
  - topic: Single quotes
    documents: Bodies are JSON, yet the curl examples use single quotes.
    practice: What the service does is not recorded, so no refusal is demanded.
    evidence: inferred
    requirements: [translator-text.body.double-quotes]
  - topic: Limits
    documents: Each operation has limits on elements and characters.
    practice: Translate has gone from 25 elements and 5,000 characters to 1,000 and 50,000. Both profiles use the latest figures, and each can be set.
    evidence: reported
    requirements: [translator-text.limits.elements, translator-text.limits.characters]
  - topic: Which code for which fault
    documents: A table describes 40 common codes.
    practice: Only 400035 and 400036 are recorded, and a few more reported. The other triggers are read from the descriptions. 401001 occurs and is not listed. Messages differ from the table's wording.
    evidence: inferred
    requirements:
      - translator-text.refusal.request
      - translator-text.refusal.parameter
      - translator-text.refusal.unsupported
      - translator-text.refusal.body
      - translator-text.refusal.limits
  - topic: Error bodies
    documents: There is one JSON envelope.
    practice: The service has labelled it text/plain, and the gateway before it refuses with a three-digit string as the code.
    evidence: recorded
    requirements: [translator-text.error.content-type, translator-text.error.envelope]
  - topic: Response headers
    documents: Translate has X-MT-System with Team or Custom for each target, and X-Metered-Usage. Every answer has X-RequestId.
    practice: X-MT-System says Microsoft, not always once for each target, so its value is not judged. Recordings of 2018 and 2019 lack one or both headers. No SDK needs any response header.
    evidence: recorded
    requirements: [translator-text.headers.translate, translator-text.headers.request-id]
  - topic: Caching and detection
    documents: The language list has an ETag and honours If-None-Match. detectedLanguage is given only for a detected language.
    practice: No 304 is recorded, and no client is known to need the tag or to mind the extra member.
    evidence: inferred
    requirements:
      - translator-text.headers.etag
      - translator-text.relation.not-modified
      - translator-text.result.no-needless-detection
  - topic: Slips
    documents: The table has X-ClientTranceId. The older OpenAPI file has a string for code and an integer for score, and the TypeSpec has no /detect.
    practice: None of these is tested.
    evidence: recorded
exclusions:
  - statement: A regional base URL keeps a request within its geography, and the global one picks the nearest data centre.
    reason: Where a request is handled is not on the wire. All four hosts are recognised.
  - statement: A multi-service key needs its region.
    reason: Only the answer shows that a key is regional. A 401 without a region names that as the likely cause.
  - statement: A token is reused for its ten minutes.
    reason: It is advice on cost, and a fresh token breaks nothing.
  - statement: Microsoft Entra ID tokens, with Ocp-Apim-ResourceId.
    reason: They need Microsoft's identity service. In traffic they count as any bearer token.
  - statement: Accept-Language localises the names in the language list.
    reason: A server may always fall back to English.
  - statement: sourceText appears for input that is not in its language's usual script, and transliteration where one takes place.
    reason: Both depend on what the engine knows of scripts.
  - statement: Profanity is marked or deleted as asked.
    reason: Which words are profane is the engine's choice.
  - statement: An answer comes within 15 s, or 120 s with a custom model.
    reason: It is a service level. --timeout sets the bound for a test.
  - statement: The Azure portal shows nine usage metrics.
    reason: The portal is not on the wire. Reports work the same nine out from the traffic.
