title: Token service
protocols: [token]
requirements:
  - id: token.request.method
    party: client
    statement: A token is asked for with POST.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: How to get an access token}
    evidence: documented
    consequence: The request is refused.
    fix: Use POST. With curl, add --data "".
    refusal: {status: [404, 405]}

  - id: token.request.content-length
    party: client
    statement: The POST says how long its body is, though the body is empty.
    severity: {interop: warning, documented: warning}
    source: {document: speech-rest, section: HTTP sample}
    evidence: reported
    consequence: The service answers 411 Length Required.
    fix: "Send Content-Length: 0."
    refusal: {status: [411]}

  - id: token.request.empty-body
    party: client
    statement: The body is empty. The key goes in a header or in the query.
    severity: {interop: warning, documented: error}
    source: {document: translator-text, section: Authorization token}
    evidence: documented
    consequence: The server ignores the body, and any key in it.
    fix: Send no body.
    needs: [request-body]
    refusal: {status: [400]}

  - id: token.response.jwt
    party: server
    statement: "The body of a success is a bare JSON Web Token: no quotes, no JSON around it and no line break."
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: HTTP sample}
    evidence: recorded
    consequence: Clients put the body after "Bearer " as it is, and are then refused.
    fix: Send the three dot-separated parts and nothing else.
    needs: [response-body]

  - id: token.response.content-type
    party: server
    statement: The token is labelled text/plain, or under interop application/jwt as the service does.
    severity: {interop: warning, documented: error}
    source: {document: translator-text, section: Authorization token}
    evidence: recorded
    consequence: A client that goes by the type tries to parse it.
    fix: "Send Content-Type: text/plain."
    needs: [http-headers]

  - id: token.response.lifetime
    party: server
    statement: The token's exp claim lies ten minutes after its issue.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: How to use an access token}
    evidence: recorded
    consequence: Clients keep a token for nine minutes, so a shorter life gets them refused. A longer one keeps a stolen token useful.
    fix: Set exp to the present time plus 600 s.
    needs: [response-body]

  - id: token.response.region
    party: server
    statement: A region claim names the region of the host that issued the token, or else that of the key.
    severity: {interop: warning, documented: warning}
    source: {document: service, section: Token claims}
    evidence: recorded
    consequence: The token is refused in its own region.
    fix: Take the region from the host.
    needs: [response-body]

  - id: token.error.body
    party: server
    statement: "The body of a 401 is {\"error\": {\"code\", \"message\"}}, with the status as a string for its code."
    severity: {interop: note, documented: note}
    source: {document: service, section: Errors}
    evidence: reported
    consequence: A client that shows the message has none to show. No document gives the shape.
    fix: Send that object, with the cause in words.
    needs: [response-body]
