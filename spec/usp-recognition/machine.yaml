# One turn, which is everything under one X-RequestId. In each state an event is a move, a violation,
# or none of the table's business. After a violation with `as_if`, the event is taken again from there.
events:
  header: an audio message that starts with a WAV header
  audio: any other audio message with a body
  stale-audio: audio that goes on long after the client has acknowledged turn.end with telemetry
  end-of-audio: an audio message with no body
  turn.start: the server's turn.start
  detection: speech.startDetected or speech.endDetected
  partial: a hypothesis or fragment, translated or not
  final: a phrase, translated or not
  voice: synthesised audio, or its start or end
  turn.end: the server's turn.end
client:
  initial: idle
  states:
    idle:
      about: No audio has this request id yet.
      moves: {header: streaming, audio: streaming, end-of-audio: sent}
    streaming:
      about: Audio is flowing. Nothing waits for turn.start.
      moves: {audio: streaming, end-of-audio: sent, turn.end: crossing}
    sent:
      about: The client has marked the end of its audio. The JavaScript SDK does that twice.
      moves: {end-of-audio: sent, turn.end: over}
      violations:
        - {events: [header, audio], breaks: usp.audio.stops-at-its-end, as_if: streaming}
    crossing:
      about: The server has ended the turn, but audio that was already on its way may still arrive.
      moves: {audio: crossing, end-of-audio: over}
      violations:
        - {events: [header, stale-audio], breaks: usp.turn.fresh-request-id, as_if: idle}
    over:
      about: Only telemetry may still use this request id.
      moves: {end-of-audio: over}
      violations:
        - {events: [header, audio, stale-audio], breaks: usp.turn.fresh-request-id, as_if: idle}
server:
  initial: waiting
  states:
    waiting:
      about: Nothing has been sent for this turn.
      moves: {turn.start: started}
      violations:
        - {events: [detection, partial, final, voice, turn.end], breaks: usp.turn.starts-first, as_if: started}
    started:
      about: Results flow. speech.endDetected may come before or after the last phrase.
      moves: {detection: started, partial: started, final: started, voice: started, turn.end: ended}
      violations:
        - {events: [turn.start], breaks: usp.turn.starts-once}
    ended:
      about: The turn is over.
      moves: {}
      violations:
        - {events: [turn.start, detection, partial, final, voice, turn.end], breaks: usp.turn.ends-last}
