errata:
  - topic: Audio
    documents: The header has 44 bytes, and the rate is 16 kHz.
    practice: Microsoft's samples send a 46-byte header, and one allows 8 kHz. The service's own WAV had an 18-byte fmt chunk. Any well-formed header is legal in both profiles.
    evidence: reported
    requirements: [translator-speech.audio.format]
  - topic: Spoken translations
    documents: They are a sequence of binary messages, the last with FIN.
    practice: FIN belongs to frames, and Microsoft's quickstart reads continuation frames. So each is one fragmented message.
    evidence: inferred
    requirements: [translator-speech.voice.follows-final]
  - topic: Trace ids, credentials and refusals
    documents: The ids have a form, a credential is given once, and bad input gets 400 or close 1003.
    practice: The service closed in 2019 and no recording survives, so what it enforced is unknown. Microsoft's C# sample sends the undocumented profanity= and flight=, which are legal as any unknown parameter is.
    evidence: inferred
    requirements:
      - translator-speech.handshake.trace-id
      - translator-speech.handshake.correlation-id
      - translator-speech.handshake.one-credential-form
      - translator-speech.refusal.handshake
      - translator-speech.refusal.audio
  - topic: Closing
    documents: There are four codes, and three time limits of which only one has a figure.
    practice: No real close frame survives. A server without limits harms no client, and Microsoft's quickstarts send 100 s of silence.
    evidence: inferred
    requirements:
      - translator-speech.close.known-code
      - translator-speech.close.idle-limit
      - translator-speech.close.silence-limit
      - translator-speech.close.duration-limit
  - topic: Slips
    documents: The sample results have unquoted keys, and their bytes and ticks disagree. The header table writes the fmt tag without its space.
    practice: None of these is tested.
    evidence: documented
exclusions:
  - statement: X-ClientVersion and X-OsPlatform identify the client.
    reason: They are free text. A scenario checks that they are accepted, in headers and in the query.
  - statement: The sessions of one conversation share an X-CorrelationId, and each request has a new X-ClientTraceId that the client logs.
    reason: The wire shows neither which sessions belong together nor what is logged.
  - statement: from, to and voice are among those that /languages lists.
    reason: The list need not be in the traffic. A 400 names that as a likely cause.
  - statement: voice selects the voice, and TrueText tidies the transcript.
    reason: Both are matters of quality.
  - statement: A partial result's id extends that of its final result.
    reason: Only the samples suggest it.
  - statement: With the feature Partial, partial results are sent.
    reason: A short utterance, or one sent all at once, may rightly have none.
  - statement: A client closes only after the last final result.
    reason: Nothing tells a client which is the last.
