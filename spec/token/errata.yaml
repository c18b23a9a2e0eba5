errata:
  - topic: The token's form
    documents: It is a JWT, sent as plain text, and good for ten minutes.
    practice: The service labels it application/jwt. Its alg is a URI and not a JOSE name, and exp has been a string (recordings of 2017 and 2019). The claims of Speech tokens are unconfirmed.
    evidence: recorded
    requirements: [token.response.content-type, token.response.lifetime]
  - topic: The request
    documents: The samples have an empty body and a form Content-Type.
    practice: Recorded requests have no Content-Type, and the spelling issuetoken works too. Without Content-Length the answer is 411 (azure-docs issue 25296). A body is not known to be refused.
    evidence: recorded
    requirements: [token.request.empty-body]
exclusions:
  - statement: The token's signature is sound.
    reason: Only the issuer can verify it. Scenarios do check that a forged or expired token is refused.
  - statement: A client reuses a token for about nine minutes.
    reason: It is advice on latency, and a fresh token breaks nothing.
