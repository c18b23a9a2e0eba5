title: Requirements common to all protocols
# `protocols` is a list, or one of the words all, websocket and http.
protocols: all
requirements:
  - id: common.credential.present
    party: client
    statement: The client sends a key or a bearer token with each request, in a header or in the query, unless the server needs no credential.
    severity: {interop: error, documented: error}
    source: {document: translator-text, section: Authentication}
    evidence: documented
    consequence: The server rejects the request. The JavaScript Speech SDK reports this as code 1006, and in a browser it does not show the HTTP status.
    fix: 'Send the key in the Ocp-Apim-Subscription-Key header, or send a token as "Authorization: Bearer TOKEN".'
    needs: [credentials]
    refusal: &unauthorised
      status: [401, 403]
      by: common.credential.bad-refused
      code_by: common.credential.refusal-status

  - id: common.credential.valid
    party: client
    statement: The client sends a key or token that this endpoint accepts.
    severity: {interop: warning, documented: warning}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: reported
    consequence: The server rejects the request. Retrying with the same key or token does not help.
    fix: Check that the key is correct and belongs to this service and region. With a regional Translator key, also send the Ocp-Apim-Subscription-Region header.
    refusal: *unauthorised

  - id: common.credential.token-unexpired
    party: client
    statement: The client uses a bearer token only before it expires. A token expires ten minutes after it was issued.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: How to use an access token}
    evidence: recorded
    consequence: The server rejects the request. On a long audio stream, the problem first appears when the client reconnects after ten minutes.
    fix: Fetch a new token every eight or nine minutes, and set it on the recognizer that is already running.
    refusal: *unauthorised

  - id: common.credential.token-region
    party: client
    statement: The client uses a bearer token only in the region that issued it.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: How to get an access token}
    evidence: reported
    consequence: The server rejects the request with HTTP 401, although the key and the token are both valid.
    fix: Fetch the token from the issueToken endpoint of the same region that you send the request to.
    refusal: *unauthorised

  - id: common.credential.bad-refused
    party: server
    statement: The server rejects a request whose key or token is missing, wrong, forged or expired.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: reported
    consequence: Anyone who can reach the endpoint can use it.
    fix: 'Verify the key or token before processing the request. If the endpoint is meant to need no credential, test it without a key, or add "lacks: [credentials]" to the speechspec configuration.'

  - id: common.credential.refusal-status
    party: server
    statement: The server rejects an invalid or missing credential with HTTP 401 or 403. Microsoft's documents disagree on which status to use, so both are allowed.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: reported
    consequence: The native Speech SDK reports a different error instead of an authentication failure, and may retry.
    fix: Respond with HTTP 401. For a WebSocket request, do this instead of accepting the upgrade.

  - id: common.refusal.explained
    party: client
    statement: The client sends nothing that the server rejects, even where other servers tolerate it. This is reported only if the traffic shows such input, or if the server is the reference server. Any other rejection is a failed call, which blames nobody.
    severity: {interop: warning, documented: warning}
    source: {document: suite, section: Refusals}
    evidence: inferred
    consequence: The client gets no result from this server.
    fix: Read the server's error message, which the finding quotes, and change what the finding names as the likely cause.

  - id: common.service.serves-legal-requests
    party: server
    statement: The server completes every request or WebSocket conversation in which the client meets all requirements.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Refusals}
    evidence: inferred
    consequence: A correct client is rejected or disconnected.
    fix: Change the server to accept the request shown in the finding. If the endpoint is not meant to support that feature, list the feature under "lacks" in the speechspec configuration. If it supports other languages, set them under "languages".

  - id: common.service.tolerates-habits
    party: server
    statement: The server accepts input that real clients sometimes send although no document requires a server to accept it, such as other sample rates, large audio messages or an empty text.
    severity: {interop: warning, documented: note}
    source: {document: suite, section: Refusals}
    evidence: observed
    consequence: The server rejects or misreads some applications that work with Microsoft's service.
    fix: Change the server to accept the input shown in the finding. If the finding names a feature that the endpoint is not meant to have, list it under "lacks" in the speechspec configuration.

  - id: common.service.no-internal-error
    party: server
    statement: "The server does not fail: it sends no HTTP 5xx status, no close code 1011 and no result with an error status, and it does not drop the connection. In a test run this is about invalid input, because a failure on valid input breaks common.service.serves-legal-requests."
    severity: {interop: warning, documented: warning}
    source: {document: usp-base, section: Error handling}
    evidence: documented
    consequence: The client has to retry, or gets no result. Both Speech SDKs use at most five connections.
    fix: Look for the cause in the server's log, at the time of the failure. Validate input before using it, and reject invalid input with HTTP 4xx or close code 1007.

  - id: common.service.replies-in-time
    party: server
    statement: The server sends each expected response before the timeout expires.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Timeouts}
    evidence: inferred
    consequence: A client that has no timeout of its own waits forever.
    fix: Respond to every request. If the endpoint is only slow, run speechspec with a larger --timeout or a lower --concurrency.

  - id: common.service.survives-bad-input
    party: server
    statement: After the server rejects invalid input from one client, it still serves the next client.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Refusals}
    evidence: inferred
    consequence: One faulty client makes the service unavailable to all clients.
    fix: Handle errors separately for each connection, so that invalid input ends only the connection that sent it.

  - id: common.transport.tls
    party: client
    statement: The client connects over TLS. The interop profile does not require TLS on a loopback address.
    severity: {interop: warning, documented: error}
    source: {document: usp-translation, section: Connection Establishment}
    evidence: documented
    consequence: Others on the network can read the credentials and the speech. According to Microsoft's documents, the service does not support unencrypted requests.
    fix: Use a URL that starts with wss:// or https://.

  - id: common.transport.client-http
    party: client
    statement: The client's requests are well-formed HTTP/1.1.
    severity: {interop: error, documented: error}
    source: {document: rfc9112, section: Message Parsing}
    evidence: documented
    consequence: The server answers with HTTP 400 and ends the connection.
    fix: Use an HTTP library, and let it encode the URL and set Host, Content-Length and the sizes of chunks.

  - id: common.transport.client-frames
    party: client
    protocols: websocket
    statement: The client's WebSocket frames are well formed and masked.
    severity: {interop: error, documented: error}
    source: {document: rfc6455, section: Data Framing}
    evidence: documented
    consequence: The server ends the connection. Nothing that follows the malformed frame can be read.
    fix: Use a WebSocket library, and do not write to its socket from two threads.
    needs: [frames]
    refusal: {close: [1002, 1007]}

  - id: common.transport.server-frames
    party: server
    statement: The server's HTTP responses and WebSocket frames are well formed.
    severity: {interop: error, documented: error}
    source: {document: rfc6455, section: Data Framing}
    evidence: documented
    consequence: The client ends the connection. Nothing that follows the malformed data can be read.
    fix: Use an HTTP and WebSocket library, and do not write to its socket from two threads.
    needs: [frames]

  - id: common.transport.upgrade
    party: server
    protocols: websocket
    statement: "The server accepts a WebSocket upgrade with HTTP 101 and the headers Upgrade: websocket, Connection: Upgrade, and a Sec-WebSocket-Accept that matches the client's Sec-WebSocket-Key. It selects no subprotocol and no extension that the client did not offer."
    severity: {interop: error, documented: error}
    source: {document: rfc6455, section: Opening Handshake}
    evidence: observed
    consequence: The client abandons the connection. For example, the JavaScript Speech SDK fails when the server selects the subprotocol USP, which that SDK does not offer.
    fix: "Send Upgrade: websocket and Connection: Upgrade, and compute Sec-WebSocket-Accept from the client's Sec-WebSocket-Key. Send \"Sec-WebSocket-Protocol: USP\" only if the client's request offered USP."
    needs: [http-headers]

  - id: common.conduct.connects
    party: client
    statement: The client under test sends a request in the protocol being tested, and completes the exchange when the server behaves correctly.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Testing a client}
    evidence: inferred
    consequence: The client gets no result from a server that works correctly.
    fix: Send the audio or text, then read the server's responses until the turn has ended.

  - id: common.conduct.finishes
    party: client
    statement: The client under test exits by itself after the server has answered or rejected its request.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Testing a client}
    evidence: inferred
    consequence: The application hangs.
    fix: Ignore unknown JSON members, unknown headers, and text messages with an unknown Path. Stop waiting for results when the server rejects the request.

  - id: common.conduct.finishes-after-interruption
    party: client
    statement: When the connection is lost in the middle of a turn, the client under test either recovers or stops.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Error handling}
    evidence: observed
    consequence: The application hangs. The JavaScript Speech SDK hangs in this way if it had already sent the whole audio file.
    fix: Open a new connection and resend the audio that follows the last final result, or report the failure to the application.

  - id: common.conduct.no-crash
    party: client
    statement: The client under test exits with status 0 when its request succeeds, and does not crash when the server rejects the request.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Testing a client}
    evidence: inferred
    consequence: A valid response from the server crashes the application.
    fix: Make the client handle the reply that the finding describes, which the specification allows. Common causes are a member that is optional, empty or of another type, an unexpected status, and a fixed order of headers or messages.

  - id: common.conduct.bounded-retries
    party: client
    statement: When the server rejects a request, the client retries at most ten times.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Closing the connection}
    evidence: observed
    consequence: Too many retries add load to a service that may already be overloaded, and delay the error that the application needs to see.
    fix: Limit the number of retries, and increase the delay before each one. Microsoft's Speech SDKs stop after five connections.

  - id: common.conduct.understands-results
    party: client
    statement: The results that the client under test reports are the same as the results that the server sent.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Testing a client}
    evidence: inferred
    consequence: The application loses or corrupts results, and reports no error.
    fix: Support every format of result body that the protocol allows, reassemble fragmented WebSocket messages, and decode text as UTF-8.

  - id: common.speech.accounted-for
    party: server
    protocols: &speech [usp-recognition, usp-translation, translator-speech, speech-rest]
    statement: The server sends a final result with text for each utterance, including the last one when the audio ends right after the speech. In interactive mode and in REST, this applies only to the first utterance. The suite reports a loss only if it repeats, and only for audio that the same server has recognised in another call.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Accounting for speech}
    evidence: inferred
    consequence: The application loses speech, and sees no error.
    fix: Ignore the data size in the WAV header of a stream. Keep incomplete samples between messages. At the end of the audio, finish the utterance that is in progress. Reset the recogniser for each turn.

  - id: common.speech.at-its-time
    party: server
    protocols: *speech
    statement: The time range of a final result overlaps its utterance. Times are in ticks of 100 ns from the start of the audio, and they keep running through silence and past 2^31.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Accounting for speech}
    evidence: inferred
    consequence: Subtitles and word positions appear at the wrong time. The native Speech SDK also uses these times to decide which audio to send again.
    fix: "Compute each time from the number of samples received so far: ticks = samples * 10,000,000 / sample rate. Use 64-bit integers."

  - id: common.speech.kept-apart
    party: server
    protocols: *speech
    statement: A call's results hold no words from another call, whether that ran at the same time, came before it on the same connection, or lost its connection. The suite reports this only if it repeats, and only if the server always gives the same words to the call by itself.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Accounting for speech}
    evidence: inferred
    consequence: One user gets the words of another, and sees no error.
    fix: Give each call its own audio buffer, recogniser and result. Reset a pooled recogniser when it is handed out, since its last client may have vanished.

  - id: common.speech.translation-of-its-phrase
    party: server
    protocols: [usp-translation, translator-speech]
    statement: A final result carries the translation of its own text, and not that of the result before it. The suite reports this only if it repeats, and only if each of the two sentences always gets its own translation in a call by itself.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Accounting for speech}
    evidence: inferred
    consequence: The listener gets a sentence twice or late, and never gets the last one.
    fix: Translate each final text when it is ready, and send the result only with that translation.

  - id: common.speech.translation-for-its-target
    party: server
    protocols: [usp-translation]
    statement: A sentence does not get the very same translation for two different languages. The suite checks this for its own sentences, and lets a server pass that returns the recognised text unchanged.
    severity: {interop: warning, documented: warning}
    source: {document: suite, section: Accounting for speech}
    evidence: inferred
    consequence: The application shows text in one language under the name of another.
    fix: Pass each target language to the translator, and make it part of the key of any cache.

  - id: common.speech.once
    party: server
    protocols: [usp-recognition, usp-translation, translator-speech]
    statement: The server sends one final result for each part of the audio, not two.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Accounting for speech}
    evidence: observed
    consequence: Both Speech SDKs pass each final result to the application, so the text appears twice.
    fix: Send each final result once, and do not repeat earlier utterances in a later result.

  - id: common.speech.while-open
    party: server
    protocols: [usp-recognition, usp-translation]
    statement: The server sends the final result of an utterance when silence follows it. It does not wait for the end of the audio.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Accounting for speech}
    evidence: observed
    consequence: An application that listens to a microphone gets no result, because its audio never ends.
    fix: Detect the end of each utterance in the stream, and send its final result at once.

  - id: common.transport.answers-ping
    party: server
    protocols: websocket
    statement: The server answers a WebSocket ping with a pong that has the same data.
    severity: {interop: error, documented: error}
    source: {document: rfc6455, section: Control Frames}
    evidence: documented
    consequence: A client or gateway that uses pings to keep the connection alive ends the connection.
    fix: Let the WebSocket library answer pings, and keep reading from the socket while the engine works.

  - id: common.transport.answers-close
    party: server
    protocols: websocket
    statement: The server answers the client's close frame with a close frame.
    severity: {interop: warning, documented: error}
    source: {document: rfc6455, section: Closing Handshake}
    evidence: documented
    consequence: The client waits for its own timeout, or reports the connection as lost (1006).
    fix: Complete the closing handshake before closing the TCP connection.

  - id: common.http.content-encoding
    party: server
    protocols: http
    statement: If a response has Content-Encoding, its body is encoded that way, and the request's Accept-Encoding allows that encoding.
    severity: {interop: error, documented: error}
    source: {document: rfc9110, section: Content-Encoding}
    evidence: observed
    consequence: The client cannot read the body. The Python Translator SDK raises an exception.
    fix: Compress the body only if Accept-Encoding lists the encoding, and set Content-Encoding only on a body that is compressed.

  - id: common.http.content-length
    party: server
    protocols: [translator-text, translator-2026, speech-rest, translator-speech]
    statement: Content-Length is the number of bytes in the body, not the number of characters.
    severity: {interop: error, documented: error}
    source: {document: rfc9110, section: Content-Length}
    evidence: observed
    consequence: The client gets JSON that is cut short whenever a text has characters beyond ASCII.
    fix: Encode the body as UTF-8 first, and then count its bytes.
    needs: [response-body, http-headers, transfer]

  - id: common.http.honours-close
    party: server
    protocols: http
    statement: "If a request has Connection: close, the server closes the connection after its response."
    severity: {interop: warning, documented: warning}
    source: {document: rfc9112, section: Tear-down}
    evidence: documented
    consequence: A client that reads until the connection ends waits for its timeout.
    fix: "Close the connection after the response, and send Connection: close in the response."

  - id: common.http.keep-alive
    party: server
    protocols: http
    statement: "The server keeps a connection open for the next request, unless its response has Connection: close."
    severity: {interop: warning, documented: warning}
    source: {document: rfc9112, section: Persistence}
    evidence: documented
    consequence: A client's next request on that connection fails. Many HTTP libraries do not retry a POST.
    fix: "Serve further requests on the connection, or send Connection: close in each response."

  - id: common.address.known-path
    party: client
    protocols: [translator-speech, translator-text, translator-2026, speech-rest, token, usp-synthesis, synthesis-rest]
    statement: The client calls a host that serves the protocol, at one of the protocol's paths, with the prefix that this host needs. This is judged only when the server does not find the path.
    severity: {interop: warning, documented: warning}
    source: {document: service, section: Endpoints and path prefixes}
    evidence: recorded
    consequence: The server answers HTTP 404, often with no more than "Resource not found".
    fix: Use the URL that the finding gives. On a custom domain, Translator needs /translator/text/v3.0 before its paths, and speech needs /stt. The token URL, which the Azure portal may show as the endpoint, only issues tokens.
    refusal: {status: [404, 405]}

  - id: common.credential.bearer-prefix
    party: client
    statement: In the Authorization header, the word Bearer and a space come before the token.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: Request headers}
    evidence: documented
    consequence: The server may reject the request with HTTP 401. Some versions of the JavaScript Speech SDK have left the word out.
    fix: "Send \"Authorization: Bearer TOKEN\"."
    needs: [credentials]
    refusal: {status: [401, 403]}

  - id: common.credential.well-formed
    party: client
    statement: The client sends the key or token exactly as it was issued, in the place for its kind. This is judged only when the server rejects the credential.
    severity: {interop: warning, documented: warning}
    source: {document: service, section: Authentication failures}
    evidence: reported
    consequence: The server rejects the request with HTTP 401, and its message suggests that the key is wrong.
    fix: Print the length and the first character of the value just before it is sent. Send a key in Ocp-Apim-Subscription-Key, its region in Ocp-Apim-Subscription-Region, and a token in Authorization after the word Bearer.
    needs: [credentials]
    refusal: {status: [401, 403]}

  - id: common.audio.matches-header
    party: client
    protocols: [usp-recognition, usp-translation, translator-speech, speech-rest]
    statement: What follows a WAV header that declares PCM is PCM samples, not a compressed file or base64 text. In a whole file, there are about as many bytes as the header says.
    severity: {interop: warning, documented: warning}
    source: {document: service, section: Audio that is not recognised}
    evidence: reported
    consequence: The server hears noise or too little. It often reports no error, only NoMatch or InitialSilenceTimeout.
    fix: Decode the audio to 16-bit PCM before sending it, and send it as bytes. In a browser, take samples from the Web Audio API, as MediaRecorder gives WebM or Ogg.
    needs: [audio]
    refusal: {status: [400], close: [1003, 1007]}

  - id: common.audio.one-header
    party: client
    protocols: [usp-recognition, usp-translation, translator-speech, speech-rest]
    statement: Only the first chunk of a stream of audio has a WAV header.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: Chunked transfer}
    evidence: documented
    consequence: The server takes each later header for samples, which adds a click and shifts the times. It reports no error.
    fix: Send the header once, and then only samples. If your source gives whole WAV files, remove the header from all but the first.
    needs: [audio]

  - id: common.http.request-length
    party: client
    protocols: [translator-text, translator-2026, speech-rest]
    statement: The Content-Length of a request is the number of bytes in its body. This is judged only when the server rejects the request.
    severity: {interop: warning, documented: warning}
    source: {document: rfc9110, section: Content-Length}
    evidence: reported
    consequence: The server reads too little and finds the JSON invalid, or waits for more and times out. With a length in characters, only text beyond ASCII fails.
    fix: Leave the header to the HTTP library, or encode the body as UTF-8 first and count its bytes.
    needs: [request-body, http-headers]
    refusal: {status: [400, 408]}

  - id: common.speech.voice-of-one-phrase
    party: server
    statement: A spoken translation holds the audio of its own phrase only. This is checked when the same translation is spoken three times or more.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Accounting for speech}
    evidence: inferred
    consequence: The listener hears all earlier sentences again before each new one.
    fix: Start with an empty audio buffer for each spoken translation.
    protocols: [usp-translation, translator-speech]
    needs: [messages, audio]

  - id: common.speech.text-encoding
    party: server
    protocols: [usp-translation, usp-recognition, translator-speech, speech-rest]
    statement: The text of a result is encoded as UTF-8 exactly once.
    severity: {interop: error, documented: error}
    source: {document: rfc6455, section: Data Frames}
    evidence: documented
    consequence: The application shows several wrong characters in place of each letter beyond ASCII.
    fix: Keep text as characters until the message is sent, and encode it then. Do not read the engine's UTF-8 output as Latin-1.

  - id: common.browser.preflight
    party: server
    protocols: http
    statement: The server answers a browser's CORS preflight, an OPTIONS request without a credential, with a 2xx status. The response allows the page's origin and the headers that the call needs.
    severity: {interop: note, documented: note}
    source: {document: fetch, section: CORS-preflight fetch}
    evidence: inferred
    consequence: A web page on another origin cannot call the endpoint. Other clients are not affected. No preflight of Microsoft's service is on record.
    fix: 'Answer OPTIONS with 204 before checking the credential. Copy Origin to Access-Control-Allow-Origin, and Access-Control-Request-Headers to Access-Control-Allow-Headers. If the endpoint is not meant for web pages, or only for your own, add "lacks: [browsers]" to the speechspec configuration.'

  - id: common.browser.readable
    party: server
    protocols: http
    statement: Each response to a web page on another origin, including an error response, has one Access-Control-Allow-Origin header. Its value is that origin or *.
    severity: {interop: note, documented: note}
    source: {document: fetch, section: CORS check}
    evidence: inferred
    consequence: The browser hides the response. The page sees a network error instead of the result, or instead of the reason for a refusal.
    fix: Add the header to every response, in one place only. In nginx, add_header needs the word "always" to cover errors.
    needs: [http-headers]

  - id: common.browser.exposed-headers
    party: server
    protocols: [translator-text, translator-2026]
    statement: In a response to a web page, the server lists X-RequestId in Access-Control-Expose-Headers, as Microsoft's service does.
    severity: {interop: note, documented: note}
    source: {document: service, section: Response headers}
    evidence: recorded
    consequence: The page cannot read the request id, so a failure cannot be traced in the server's logs.
    fix: "Send Access-Control-Expose-Headers: X-RequestId, and list the usage headers there too."
    needs: [http-headers]

  - id: common.browser.allowed-origin
    party: client
    statement: A web page calls only a server that allows its origin.
    severity: {interop: warning, documented: warning}
    source: {document: rfc6455, section: Origin Considerations}
    evidence: inferred
    consequence: The server rejects the request with HTTP 403. The page sees only a network error, or close code 1006.
    fix: Add the page's origin to those that the server allows. For "speechspec serve", give --allow-origin ORIGIN.
    refusal: {status: [403]}
