# `kind`: normal; refusal (the peer objects to what it was sent); failure (its own fault); unavailable.
- code: 1000
  name: Normal closure
  kind: normal
  meaning: The work is done, or a time limit was reached.
  causes:
    - USP ends a connection after 10 minutes, or after 180 s without a message.
    - Translator Speech ends one that sends no audio or only silence for long, or after about 90 minutes.
  advice: Reconnect, and send the preamble and the audio after the last final result again.
- code: 1001
  name: Going away
  kind: unavailable
  meaning: The server is about to become unavailable.
  causes: [A shutdown or a deployment.]
  advice: Reconnect, a limited number of times.
- code: 1002
  name: Protocol error
  kind: refusal
  meaning: A frame or a USP header was unacceptable.
  causes:
    - Path or X-RequestId is missing or empty.
    - X-RequestId is not 32 hex digits.
    - The request id of a finished turn was used again.
  advice: Run speechspec validate on a capture to find the message. Retrying does not help.
- code: 1003
  name: Invalid message type
  kind: refusal
  meaning: The server cannot accept the kind of data that it got.
  causes: [The audio does not start with a WAV header., A text message was sent where audio is due.]
  advice: Start the stream with a header for 16 kHz 16-bit mono PCM, in a binary message.
- code: 1005
  name: No code
  kind: normal
  meaning: Never on the wire. It stands for a close frame that has no code.
  causes: [The native Speech SDK answers a close in this way.]
  advice: Look at the other side's close frame.
- code: 1006
  name: Abnormal closure
  kind: failure
  meaning: Never on the wire. A client library reports it when the connection ended without a close frame.
  causes:
    - The upgrade was refused with an HTTP status, which JavaScript hides. A wrong key or region is typical.
    - The TCP connection was reset, or TLS failed.
  advice: Put speechspec record between client and server to see the real status.
- code: 1007
  name: Invalid payload
  kind: refusal
  meaning: A message could not be used. The service also sends it when the client did nothing wrong.
  causes:
    - A text message has no blank line after its headers, or a binary one has a wrong header length.
    - The audio format, the language or a value in speech.context is not supported.
    - A message is larger than 65,536 bytes.
    - The quota is used up, or requests are being throttled.
  advice: Read the close reason, and run speechspec validate on a capture to find the message.
- code: 1008
  name: Policy violation
  kind: refusal
  meaning: A general refusal. No document of these protocols uses it.
  causes: [A gateway's own rule.]
  advice: Read the close reason.
- code: 1009
  name: Message too big
  kind: refusal
  meaning: A message is larger than the peer takes. The real service says 1007 instead.
  causes: [A whole audio file in one message., A very long phrase list.]
  advice: Send audio in pieces of about 100 ms.
- code: 1011
  name: Internal error
  kind: failure
  meaning: The server failed.
  causes: [A fault in the server or in an engine behind it.]
  advice: Reconnect, a limited number of times. Both SDKs try five connections.
- code: 1013
  name: Try again later
  kind: unavailable
  meaning: The service has no capacity at the moment.
  causes: [The reason names ResourceExhausted.]
  advice: Wait, then reconnect.
- code: 4429
  name: Throttled
  kind: unavailable
  meaning: Too many requests at once. It has been reported from the synthesis endpoint.
  causes: [More connections than the subscription allows.]
  advice: Use fewer connections at a time.
