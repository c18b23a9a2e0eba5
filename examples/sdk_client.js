// Recognises or translates a WAV file with Microsoft's Speech SDK, and prints each result as JSON.
//
// npm install microsoft-cognitiveservices-speech-sdk
// speechspec test-client --protocol usp-translation -- node examples/sdk_client.js {url} {key} {wav}
"use strict";
const { readFileSync } = require("node:fs");
const speech = require("microsoft-cognitiveservices-speech-sdk");

const [address, key, wav] = process.argv.slice(2);
const query = new URL(address).searchParams;
const endpoint = new URL(address.split("?")[0]);
const translating = query.has("to");

const config = (translating ? speech.SpeechTranslationConfig : speech.SpeechConfig).fromEndpoint(endpoint, key);
config.speechRecognitionLanguage = query.get("from") ?? query.get("language");
if (translating) config.addTargetLanguage(query.get("to"));
const audio = speech.AudioConfig.fromWavFileInput(readFileSync(wav));
const recognizer = new (translating ? speech.TranslationRecognizer : speech.SpeechRecognizer)(config, audio);

function fail(reason) {
  console.error(String(reason));
  process.exit(1);
}

recognizer.recognized = (_, { result }) => {
  const languages = result.translations?.languages ?? [];
  const translations = Object.fromEntries(languages.map((language) => [language, result.translations.get(language)]));
  console.log(JSON.stringify({ text: result.text ?? "", translations }));
};
recognizer.canceled = (_, event) => event.reason === speech.CancellationReason.Error && fail(event.errorDetails);
recognizer.sessionStopped = () => recognizer.close();
recognizer.startContinuousRecognitionAsync(undefined, fail);
