// @ts-check
// Everything that the app says, in English and in Hindi. Each {} takes the next value.

const LABELS = {
  other: ["हिन्दी", "English"],
  photo: ["Photo", "फ़ोटो"],
  write: ["Write", "लिखें"],
  character: ["Character", "अक्षर"],
  welcome: ["Turn handwriting into text", "लिखावट को टेक्स्ट में बदलें"],
  private: ["Your pictures never leave this device.", "आपकी तस्वीरें इस डिवाइस से बाहर नहीं जातीं।"],
  privateUnlessSaved: [
    "Your pictures never leave this device, unless you save them for training.",
    "आपकी तस्वीरें इस डिवाइस से तभी बाहर जाती हैं, जब आप उन्हें प्रशिक्षण के लिए सहेजें।",
  ],
  anyLanguage: ["Any language", "कोई भी भाषा"],
  language: ["The language of the writing", "लिखावट की भाषा"],
  take: ["Take a photo", "फ़ोटो लें"],
  choose: ["Choose photos", "फ़ोटो चुनें"],
  usePhoto: ["Use a photo", "फ़ोटो से"],
  stop: ["Stop", "रोकें"],
  goOn: ["Read on", "आगे पढ़ें"],
  undo: ["Undo", "वापस लें"],
  clear: ["Clear", "मिटाएँ"],
  add: ["Add", "जोड़ें"],
  remove: ["Remove", "हटाएँ"],
  close: ["Close", "बंद करें"],
  again: ["Try again", "फिर कोशिश करें"],
  pictures: ["Pictures", "तस्वीरें"],
  showText: ["Show the text on the picture", "तस्वीर पर टेक्स्ट दिखाएँ"],
  next: ["Next unsure word", "अगला संदिग्ध शब्द"],
  checked: ["Checked", "जाँच ली"],
  line: ["The text of this line", "इस पंक्ति का टेक्स्ट"],
  hint: [
    "Marked words are unsure. Tap a word for other readings. Enter goes to the next.",
    "रंगे हुए शब्द संदिग्ध हैं। दूसरे विकल्पों के लिए शब्द को छुएँ। Enter से अगले पर जाएँ।",
  ],
  noWriting: ["No writing was found.", "कोई लिखावट नहीं मिली।"],
  notRead: ["This picture has not been read to its end.", "यह तस्वीर अभी पूरी नहीं पढ़ी गई है।"],
  marks: ["The dashed boxes may hold writing that was not read.", "टूटी रेखा वाले खानों में बिना पढ़ी लिखावट हो सकती है।"],
  takeAway: ["Take the text away", "टेक्स्ट ले जाएँ"],
  copy: ["Copy", "कॉपी करें"],
  share: ["Share", "शेयर करें"],
  speak: ["Speak", "सुनें"],
  romanise: ["Romanise", "रोमन लिपि"],
  translate: ["Translate", "अनुवाद करें"],
  downloadText: ["Download text", "टेक्स्ट डाउनलोड"],
  downloadJson: ["Download JSON", "JSON डाउनलोड"],
  teach: ["Teach it your handwriting", "इसे अपनी लिखावट सिखाएँ"],
  downloadLines: ["Download lines for training", "प्रशिक्षण के लिए पंक्तियाँ डाउनलोड"],
  unchecked: ["Also lines that nobody has checked", "बिना जाँची पंक्तियाँ भी"],
  save: ["Save for training", "प्रशिक्षण के लिए सहेजें"],
  yourText: ["Your text", "आपका टेक्स्ट"],
  thisWord: ["This word. You can correct it.", "यह शब्द। आप इसे सुधार सकते हैं।"],
  writeHere: ["Write here", "यहाँ लिखें"],
  loading: ["Loading the models…", "मॉडल लोड हो रहे हैं…"],
  ready: ["Ready.", "तैयार।"],
  reading: ["Reading {}…", "{} को पढ़ रहे हैं…"],
  read: ["Read {}.", "{} को पढ़ लिया।"],
  stopped: ["Stopped.", "रोक दिया।"],
  writeWord: ["Write a word.", "एक शब्द लिखें।"],
  chooseWord: ["Choose a word, or write on.", "कोई शब्द चुनें, या आगे लिखें।"],
  drawCharacter: ["Draw one character.", "एक अक्षर लिखें।"],
  noInk: ["No ink found.", "कुछ लिखा नहीं मिला।"],
  unsure: ["Unsure.", "पक्का नहीं।"],
  took: ["Read in {} ms on this device.", "इस डिवाइस पर {} मिलीसेकंड में पढ़ा।"],
  dragBox: ["Drag a box around the part to read.", "जिस हिस्से को पढ़ना है, उसके चारों ओर खाना खींचें।"],
  noneUnsure: ["No unsure word is left.", "कोई संदिग्ध शब्द नहीं बचा।"],
  noText: ["There is no text yet.", "अभी कोई टेक्स्ट नहीं है।"],
  copied: ["Copied.", "कॉपी हो गया।"],
  notCopied: [
    "This browser did not let the page copy. Download the text instead.",
    "ब्राउज़र ने कॉपी नहीं करने दिया। टेक्स्ट डाउनलोड कर लें।",
  ],
  cannotShare: [
    "This browser has no share sheet, so the text was copied. Paste it where you need it.",
    "यह ब्राउज़र शेयर नहीं कर सकता, इसलिए टेक्स्ट कॉपी कर दिया है। उसे जहाँ चाहें चिपकाएँ।",
  ],
  cannotSpeak: [
    "This browser could not speak it. It needs a voice for this language.",
    "ब्राउज़र इसे बोल नहीं सका। इस भाषा की आवाज़ चाहिए।",
  ],
  noneChecked: ["No line has been checked yet.", "अभी कोई पंक्ति जाँची नहीं गई है।"],
  taught: [
    "{} line(s). Train with: devnet train line --from text-base --data devnet-lines.zip",
    "{} पंक्तियाँ। प्रशिक्षण: devnet train line --from text-base --data devnet-lines.zip",
  ],
  saved: ["Saved.", "सहेज लिया।"],
  notSaved: ["Not saved: {}", "सहेजा नहीं गया: {}"],
  serverDown: [
    "the computer that runs devnet pad does not answer. Your work is still here.",
    "devnet pad वाला कंप्यूटर जवाब नहीं दे रहा। आपका काम यहीं सुरक्षित है।",
  ],
  cannotOpen: [
    "This browser cannot open {} as a picture. Try a JPEG or a PNG.",
    "यह ब्राउज़र {} को तस्वीर की तरह नहीं खोल सकता। JPEG या PNG आज़माएँ।",
  ],
  shrunk: [
    "{} has {} megapixels, which is too much for a phone. A smaller copy is read.",
    "{} में {} मेगापिक्सेल हैं, जो फ़ोन के लिए बहुत हैं। इसकी छोटी प्रति पढ़ी जा रही है।",
  ],
  failed: ["Failed: {}", "नहीं हो सका: {}"],
  notKept: [
    "This device's storage is full or blocked, so your work is lost if this page closes. Download it, or remove some pictures.",
    "डिवाइस का स्टोरेज भरा या बंद है, इसलिए यह पेज बंद होने पर आपका काम खो जाएगा। उसे डाउनलोड करें, या कुछ तस्वीरें हटाएँ।",
  ],
  offline: ["It works with no network, and can be installed.", "यह बिना नेटवर्क भी चलता है, और इंस्टॉल हो सकता है।"],
  plainHttp: [
    "At this address it cannot be installed, and needs the network: that takes HTTPS or localhost.",
    "इस पते पर यह इंस्टॉल नहीं हो सकता, और नेटवर्क चाहिए: उसके लिए HTTPS या localhost ज़रूरी है।",
  ],
  notOffline: [
    "It could not be stored on this device, so it needs the network.",
    "यह डिवाइस में सहेजा नहीं जा सका, इसलिए नेटवर्क चाहिए।",
  ],
  newVersion: ["A new version is ready. Your work stays.", "नया संस्करण तैयार है। आपका काम बना रहेगा।"],
  update: ["Update", "अपडेट करें"],
};

/** @typedef {keyof typeof LABELS} Label */

/**
 * In the page's language.
 * @param {Label} key
 * @param {...unknown} values
 */
export const label = (key, ...values) =>
  LABELS[key][Number(document.documentElement.lang === "hi")].replace(/\{\}/g, () => String(values.shift()));

/**
 * `data-label` gives an element its text, and `data-name` its name for a screen reader.
 * @param {Element} element
 */
export function labelled(element) {
  const [text, name] = ["data-label", "data-name"].map(
    (each) => /** @type {Label | null} */ (element.getAttribute(each)),
  );
  if (text) element.textContent = label(text);
  if (name) for (const attribute of ["aria-label", "placeholder"]) element.setAttribute(attribute, label(name));
}

/**
 * Let the button switch between the two languages. It starts with the last choice, or with the browser's.
 * @param {HTMLElement} button
 */
export function offerLanguages(button) {
  const remembered = (/** @type {string | null} */ choice) => {
    try {
      if (choice) localStorage.setItem("devnet labels", choice);
      return localStorage.getItem("devnet labels");
    } catch {
      return choice; // A blocked store forgets only this choice.
    }
  };
  const use = (/** @type {string} */ language) => {
    document.documentElement.lang = language;
    document.querySelectorAll("[data-label], [data-name]").forEach(labelled);
  };
  button.dataset.label = "other";
  button.onclick = () => use(remembered(document.documentElement.lang === "hi" ? "en" : "hi") ?? "en");
  use(remembered(null) ?? (navigator.language.startsWith("hi") ? "hi" : "en"));
}
