# What the reference server knows of languages. All of it is model-written.
languages:  # tag: [name, native name, usual locale]
  ar: [Arabic, العربية, ar-EG]
  bg: [Bulgarian, Български, bg-BG]
  ca: [Catalan, Català, ca-ES]
  cs: [Czech, Čeština, cs-CZ]
  da: [Danish, Dansk, da-DK]
  de: [German, Deutsch, de-DE]
  el: [Greek, Ελληνικά, el-GR]
  en: [English, English, en-US]
  es: [Spanish, Español, es-ES]
  fa: [Persian, فارسی, fa-IR]
  fi: [Finnish, Suomi, fi-FI]
  fr: [French, Français, fr-FR]
  he: [Hebrew, עברית, he-IL]
  hi: [Hindi, हिन्दी, hi-IN]
  hu: [Hungarian, Magyar, hu-HU]
  id: [Indonesian, Indonesia, id-ID]
  it: [Italian, Italiano, it-IT]
  ja: [Japanese, 日本語, ja-JP]
  ko: [Korean, 한국어, ko-KR]
  nb: [Norwegian, Norsk Bokmål, nb-NO]
  nl: [Dutch, Nederlands, nl-NL]
  pl: [Polish, Polski, pl-PL]
  pt: [Portuguese, Português, pt-BR]
  ro: [Romanian, Română, ro-RO]
  ru: [Russian, Русский, ru-RU]
  sk: [Slovak, Slovenčina, sk-SK]
  sv: [Swedish, Svenska, sv-SE]
  th: [Thai, ไทย, th-TH]
  tr: [Turkish, Türkçe, tr-TR]
  uk: [Ukrainian, Українська, uk-UA]
  vi: [Vietnamese, Tiếng Việt, vi-VN]
  zh-Hans: [Chinese Simplified, 中文 (简体), zh-CN]
  zh-Hant: [Chinese Traditional, 繁體中文, zh-TW]
right-to-left: [ar, fa, he]
detection:
  by-letters:  # the start of a letter's Unicode name, the most telling first
    {HIRAGANA: ja, KATAKANA: ja, HANGUL: ko, CJK: zh-Hans, CYRILLIC: ru, GREEK: el, ARABIC: ar, HEBREW: he,
     THAI: th, DEVANAGARI: hi}
  by-words:
    en: the is and this you of are please good thank
    de: der die das ist und ein nicht ich bitte guten danke
    es: el los es y una que por está buenos gracias
    fr: le les est et une je ce pas bonjour merci
    it: il è di che non per buongiorno grazie
transliteration:  # to Latin and back, as letter=spelling
  ja:
    script: Jpan
    name: Japanese
    letters: >-
      あ=a い=i う=u え=e お=o か=ka き=ki く=ku け=ke こ=ko さ=sa し=shi す=su せ=se そ=so た=ta ち=chi つ=tsu
      て=te と=to な=na に=ni ぬ=nu ね=ne の=no は=ha ひ=hi ふ=fu へ=he ほ=ho ま=ma み=mi む=mu め=me も=mo や=ya
      ゆ=yu よ=yo ら=ra り=ri る=ru れ=re ろ=ro わ=wa を=wo ん=n が=ga ぎ=gi ぐ=gu げ=ge ご=go ざ=za じ=ji ず=zu
      ぜ=ze ぞ=zo だ=da で=de ど=do ば=ba び=bi ぶ=bu べ=be ぼ=bo ぱ=pa ぴ=pi ぷ=pu ぺ=pe ぽ=po こんにちは=konnichiwa
  ru:
    script: Cyrl
    name: Cyrillic
    letters: >-
      а=a б=b в=v г=g д=d е=e ё=yo ж=zh з=z и=i й=j к=k л=l м=m н=n о=o п=p р=r с=s т=t у=u ф=f х=kh ц=ts ч=ch
      ш=sh щ=shch ы=y ь=ʹ ъ=ʺ э=è ю=yu я=ya
dictionary:  # English, the translation, its part of speech, its article, and a sentence in each
  es:
    - [fly, volar, VERB, "", Swallows fly south in autumn., Las golondrinas suelen volar al sur en otoño.]
    - [fly, mosca, NOUN, la, A fly sat on the bread., Una mosca se posó en el pan.]
    - [window, ventana, NOUN, la, The window faces the yard., La ventana da al patio.]
    - [train, tren, NOUN, el, Our train leaves at noon., Nuestro tren sale a mediodía.]
  de:
    - [fly, fliegen, VERB, "", Swallows fly south in autumn., Schwalben fliegen im Herbst nach Süden.]
    - [fly, Fliege, NOUN, die, A fly sat on the bread., Eine Fliege saß auf dem Brot.]
    - [window, Fenster, NOUN, das, The window faces the yard., Das Fenster geht zum Hof.]
    - [train, Zug, NOUN, der, Our train leaves at noon., Unser Zug fährt um zwölf.]
  fr:
    - [fly, voler, VERB, "", Swallows fly south in autumn., Les hirondelles vont voler vers le sud.]
    - [window, fenêtre, NOUN, la, The window faces the yard., La fenêtre donne sur la cour.]
