# Each row is one sentence in several languages. The translations are model-written.
- en: The morning train is running late.
  de: Der Morgenzug hat Verspätung.
  es: El tren de la mañana va con retraso.
  fr: Le train du matin est en retard.
  it: Il treno del mattino è in ritardo.
  ja: 朝の電車が遅れています。
  zh-Hans: 早班火车晚点了。
- en: Please open the kitchen window.
  de: Bitte öffne das Küchenfenster.
  es: Por favor, abre la ventana de la cocina.
  fr: Ouvre la fenêtre de la cuisine, s'il te plaît.
  it: Per favore, apri la finestra della cucina.
  ja: 台所の窓を開けてください。
  zh-Hans: 请打开厨房的窗户。
- en: That damn printer is broken again.
  de: Der verdammte Drucker ist schon wieder kaputt.
  es: Esa maldita impresora está rota otra vez.
  fr: Cette fichue imprimante est encore en panne.
- en: Good morning.
  de: Guten Morgen.
  es: Buenos días.
  fr: Bonjour.
  it: Buongiorno.
  ja: おはようございます。
  zh-Hans: 早上好。
- en: Thank you.
  de: Danke.
  es: Gracias.
  fr: Merci.
  it: Grazie.
  ja: ありがとうございます。
  zh-Hans: 谢谢。
