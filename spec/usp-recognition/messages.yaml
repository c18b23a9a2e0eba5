# `headers` names a definition in schemas/usp/headers.json, `body` a schema, `requirement` the rule that
# a body which does not fit breaks, and `event` the message's part in machine.yaml.
client:
  speech.config:
    about: Describes the client. Sent once, before any audio.
    headers: speech.config
    body: usp/speech.config
    requirement: usp.config.body
  speech.context:
    about: Options for the next turn. On the universal path it carries language, mode and targets.
    headers: speech.context
    body: usp/speech.context
    requirement: usp.context.body
  audio:
    about: A piece of audio. A new request id opens a turn, and an empty body marks the end.
    binary: true
    headers: audio
  telemetry:
    about: When each message of a turn arrived. Sent after turn.end.
    headers: telemetry
    body: usp/telemetry
    requirement: usp.telemetry.body
server:
  turn.start:
    about: Opens the reply to a turn.
    body: usp/turn.start
    requirement: usp.turn.start-body
    event: turn.start
  speech.startDetected:
    about: Speech begins at this offset.
    body: usp/speech.detected
    requirement: usp.result.detection-body
    event: detection
  speech.hypothesis:
    about: The words so far, about every 300 ms.
    body: usp/speech.hypothesis
    requirement: usp.result.hypothesis-body
    event: partial
  speech.fragment:
    about: Read exactly as a hypothesis.
    body: usp/speech.hypothesis
    requirement: usp.result.hypothesis-body
    event: partial
  speech.phrase:
    about: A final result, simple or detailed.
    body: usp/speech.phrase
    requirement: usp.result.phrase-body
    event: final
  speech.endDetected:
    about: Speech ends at this offset. The client may stop sending audio.
    body: usp/speech.detected
    requirement: usp.result.detection-body
    event: detection
  turn.end:
    about: Closes the turn.
    body: usp/turn.end
    requirement: usp.turn.end-body
    event: turn.end
