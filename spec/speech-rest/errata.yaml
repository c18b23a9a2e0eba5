errata:
  - topic: Length
    documents: A request holds at most 10 s of audio.
    practice: Later editions say 60 s. Longer audio has been reported to give a partial transcript and no error (azure-docs issue 22639).
    evidence: reported
    requirements: [speech-rest.audio.length]
  - topic: Request headers
    documents: There are two exact content types, Accept must be JSON, and chunking needs Expect.
    practice: Published clients write codec=, quote the value or send a bare audio/wav, and chunk without Expect. curl sends Accept */*.
    evidence: observed
    requirements:
      - speech-rest.request.documented-content-type
      - speech-rest.request.accept
      - speech-rest.request.expect-continue
      - speech-rest.response.continue
  - topic: Unusable audio and languages
    documents: They are refused with 400.
    practice: Unusable audio may come back as InitialSilenceTimeout instead (azure-docs issue 17507). No exchange with this API is recorded, so which formats and tags it takes is not established.
    evidence: reported
    requirements:
      - speech-rest.request.locale
      - speech-rest.audio.riff-header
      - speech-rest.audio.documented-format
      - speech-rest.refusal.request
      - speech-rest.refusal.audio
  - topic: Numbers
    documents: The samples put Offset, Duration and Confidence in quotes, and DisplayText comes only with Success.
    practice: Every quoted real answer has JSON numbers. A detailed result may or may not have DisplayText.
    evidence: reported
    requirements: [speech-rest.result.body]
  - topic: NBest
    documents: It is ranked, and its first entry is the main result.
    practice: The example in a later edition is not in order of confidence, and neither are USP results.
    evidence: reported
    requirements: [speech-rest.result.ranked, speech-rest.result.first-is-best]
  - topic: Slips
    documents: One URL doubles its path, one note says remove for removed, the detailed sample has trailing commas, and the sample's Accept is "application/json;text/xml".
    practice: None of these is tested, and that Accept is taken in both profiles.
    evidence: documented
exclusions:
  - statement: Which of NoMatch, InitialSilenceTimeout and BabbleTimeout fits the audio.
    reason: That is the engine's judgement.
  - statement: Profanity is masked, removed or left, and audio that is all profanity gives no result.
    reason: Which words are profane, and whether they were heard, is the engine's choice.
  - statement: Lexical, ITN and MaskedITN are normalised forms of the text.
    reason: Normalisation is a matter of quality.
  - statement: Chunked transfer lowers the latency.
    reason: It is advice, with no figure.
  - statement: The service has a host in each of 18 regions.
    reason: A compatible server has a host of its own. A token's region is checked against a regional host.
  - statement: Text-to-speech takes only bearer tokens.
    reason: That API is not covered.
