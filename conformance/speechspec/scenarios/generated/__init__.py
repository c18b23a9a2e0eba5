"""Conversations that Hypothesis builds from the schemas, the WAV definition and the state machines."""
