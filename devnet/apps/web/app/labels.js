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
  showText: ["Text", "टेक्स्ट"],
  next: ["Next doubt", "अगला संदेह"],
  checked: ["Checked", "जाँच ली"],
  line: ["The text of this line", "इस पंक्ति का टेक्स्ट"],
  hint: [
    "Marked words are unsure. Tap a word for other readings. Enter says that a line is right.",
    "रंगे हुए शब्द संदिग्ध हैं। दूसरे विकल्पों के लिए शब्द को छुएँ। Enter का मतलब है कि पंक्ति सही है।",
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
  noLanguage: ["No language", "कोई भाषा नहीं"],
  redo: ["Redo", "फिर से करें"],
  restore: ["Bring the page back", "पन्ना वापस लाएँ"],
  removed: ["removed", "हटाया गया"],
  isRemoved: ["This page is removed, so it is in no output.", "यह पन्ना हटाया गया है, इसलिए किसी फ़ाइल में नहीं आएगा।"],
  wasRemoved: ["Removed {}. Undo brings it back.", "{} को हटा दिया। “वापस लें” से वह लौट आएगा।"],
  previousPage: ["Previous page", "पिछला पन्ना"],
  nextPage: ["Next page", "अगला पन्ना"],
  pageEarlier: ["Move page up", "पन्ना पहले रखें"],
  pageLater: ["Move page down", "पन्ना बाद में रखें"],
  zoomIn: ["Zoom in", "बड़ा करें"],
  zoomOut: ["Zoom out", "छोटा करें"],
  draw: ["Draw a line", "पंक्ति घेरें"],
  confirm: ["Right ✓", "सही ✓"],
  mend: ["Mend", "सुधारें"],
  split: ["Split at the caret", "कर्सर पर तोड़ें"],
  halve: ["Split into two rows", "ऊपर-नीचे बाँटें"],
  join: ["Join with the next", "अगली से जोड़ें"],
  earlier: ["Move up", "ऊपर ले जाएँ"],
  later: ["Move down", "नीचे ले जाएँ"],
  deleteLine: ["Delete line", "पंक्ति मिटाएँ"],
  splitRow: ["Add a row border", "आड़ी रेखा जोड़ें"],
  splitColumn: ["Add a column border", "खड़ी रेखा जोड़ें"],
  borderBelow: ["Delete the border below", "नीचे की रेखा हटाएँ"],
  borderRight: ["Delete the border on the right", "दाईं रेखा हटाएँ"],
  chooseALine: ["Put the caret in a line first.", "पहले किसी पंक्ति में कर्सर रखें।"],
  cannotMend: [
    "That cannot be done here. To split a line, put the caret between two words.",
    "यह यहाँ नहीं हो सकता। पंक्ति तोड़ने के लिए कर्सर दो शब्दों के बीच रखें।",
  ],
  unreadable: [
    "\ufffd stands for a word that is crossed out or could not be read. Type the word, or delete the sign.",
    "\ufffd उस शब्द की जगह है जो कटा हुआ है या पढ़ा नहीं जा सका। शब्द लिखें, या चिह्न मिटा दें।",
  ],
  progress: ["{} of {} lines checked", "{} / {} पंक्तियाँ जाँची गईं"],
  theEnd: ["That was the last line.", "यह आख़िरी पंक्ति थी।"],
  allSaved: ["All saved", "सब सहेजा हुआ है"],
  saving: ["Saving…", "सहेज रहे हैं…"],
  unsavedHere: ["Kept in this browser only", "सिर्फ़ इस ब्राउज़र में रखा है"],
  refused: [
    "The same place in {} was corrected in another tab, and that was kept. What you typed here was: {}",
    "{} में यही जगह दूसरे टैब में सुधारी गई थी, और वही रखी गई है। आपने यहाँ लिखा था: {}",
  ],
  editorDown: [
    "devnet edit does not answer. Your changes stay in this browser: start it again, and open the address that it prints.",
    "devnet edit जवाब नहीं दे रहा। आपके बदलाव इस ब्राउज़र में हैं: उसे फिर चलाएँ, और उसका दिखाया पता खोलें।",
  ],
  newAddress: [
    "devnet was started again. Open the new address that it printed. Your work is kept.",
    "devnet फिर से चलाया गया है। उसका दिखाया नया पता खोलें। आपका काम सुरक्षित है।",
  ],
  closeOldTabs: [
    "Close the other tabs of this app, so that it can be updated.",
    "इस ऐप के दूसरे टैब बंद करें, ताकि यह अपडेट हो सके।",
  ],
  gone: ["it was removed in another tab", "इसे दूसरे टैब में हटा दिया गया है"],
  noPicture: ["The picture of {} cannot be shown: {}", "{} की तस्वीर नहीं दिख सकती: {}"],
  readAgain: ["Read {} unchecked line(s) of {} again.", "{} बिना जाँची पंक्तियाँ ({}) फिर पढ़ीं।"],
  missing: ["Not all the text is there. These were not read to their end: {}", "टेक्स्ट पूरा नहीं है। ये पूरी नहीं पढ़ी गईं: {}"],
  find: ["Find a word: मीरा or Meera", "शब्द खोजें: मीरा या Meera"],
  foundCount: ["Found in {} line(s).", "{} पंक्तियों में मिला।"],
  foundAt: ["{}, line {}", "{}, पंक्ति {}"],
  mayBe: ["may be {}", "शायद {}"],
  takePage: ["Take this page's text", "इस पन्ने का टेक्स्ट ले जाएँ"],
  onDisk: [
    "For all pages as a PDF or a Word file: devnet read FOLDER/ --out book.pdf",
    "सारे पन्नों की PDF या Word फ़ाइल के लिए: devnet read FOLDER/ --out book.pdf",
  ],
  keys: ["Keys", "कुंजियाँ"],
  keyList: [
    "Enter: right, and on to the next line\nShift+Enter: tick or untick\n↑ ↓: another line\nPage Up, Page Down: another page\nAlt+N: next unsure word\nAlt+1 to 6: another reading\nAlt+S, Alt+J, Alt+X: split, join, delete\nAlt+↑, Alt+↓: move the line\nCtrl+Z, Ctrl+Y: undo, redo\nCtrl+F: find\nCtrl+wheel: zoom",
    "Enter: सही है, अगली पंक्ति\nShift+Enter: निशान लगाएँ या हटाएँ\n↑ ↓: दूसरी पंक्ति\nPage Up, Page Down: दूसरा पन्ना\nAlt+N: अगला संदिग्ध शब्द\nAlt+1 से 6: दूसरा विकल्प\nAlt+S, Alt+J, Alt+X: तोड़ें, जोड़ें, मिटाएँ\nAlt+↑, Alt+↓: पंक्ति खिसकाएँ\nCtrl+Z, Ctrl+Y: वापस लें, फिर से करें\nCtrl+F: खोजें\nCtrl+पहिया: ज़ूम",
  ],
  canSave: ["Added {}. You can still save it for training.", "{} जोड़ दिया। इसे अब भी प्रशिक्षण के लिए सहेज सकते हैं।"],
  value: ["The cell's value", "खाने का मान"],
  accept: ["Accept", "मंज़ूर"],
  skip: ["Skip", "छोड़ें"],
  cellsLeft: ["{} cell(s) to check", "{} खाने जाँचने हैं"],
  strayInk: [
    "Writing outside the fields. If it is an answer, type it into its field below. Then accept.",
    "खानों के बाहर की लिखावट। अगर यह जवाब है, तो इसे नीचे उसके खाने में लिखें। फिर मंज़ूर करें।",
  ],
  cellKeys: [
    "Enter accepts, Alt+1 to 5 picks another reading, and typing corrects. Shift+Enter skips.",
    "Enter से मंज़ूर करें, Alt+1 से 5 तक से दूसरा विकल्प चुनें, या सही मान लिखें। Shift+Enter से छोड़ें।",
  ],
  allCellsChecked: [
    "No doubtful cell is left. Write the table with: devnet form read TEMPLATE FOLDER/ --out table.xlsx",
    "कोई संदिग्ध खाना नहीं बचा। तालिका के लिए: devnet form read TEMPLATE FOLDER/ --out table.xlsx",
  ],
  templateHint: [
    "Tap a field to name it or give it a type. Drag it to move it, and its dots to resize it.",
    "नाम या प्रकार देने के लिए खाने को छुएँ। खिसकाने के लिए उसे खींचें, और आकार बदलने के लिए उसके बिंदुओं को।",
  ],
  pageNumber: ["Page {}", "पन्ना {}"],
  drawField: ["Draw a field", "खाना बनाएँ"],
  deleteField: ["Delete field", "खाना मिटाएँ"],
  drawOption: ["Draw another option", "एक और विकल्प बनाएँ"],
  deleteOption: ["Delete this option", "यह विकल्प मिटाएँ"],
  fieldName: ["Name", "नाम"],
  fieldType: ["Type", "प्रकार"],
  length: ["How many digits", "कितने अंक"],
  order: ["Order", "क्रम"],
  calendar: ["Calendar", "पंचांग"],
  choices: ["Choices, one a line", "विकल्प, हर पंक्ति में एक"],
  optionName: ["This option", "यह विकल्प"],
  many: ["Several may be marked", "एक से ज़्यादा चुन सकते हैं"],
  tryScan: ["Try it on a filled scan", "भरे हुए फ़ॉर्म पर आज़माएँ"],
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
  const text = /** @type {Label | null} */ (element.getAttribute("data-label"));
  const name = /** @type {Label | null} */ (element.getAttribute("data-name"));
  if (text) element.textContent = label(text);
  if (!name) return;
  element.setAttribute("aria-label", label(name));
  element.setAttribute(element.matches("button") ? "title" : "placeholder", label(name));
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
    document.dispatchEvent(new Event("labelschange"));
  };
  button.dataset.label = "other";
  button.onclick = () => use(remembered(document.documentElement.lang === "hi" ? "en" : "hi") ?? "en");
  use(remembered(null) ?? (navigator.language.startsWith("hi") ? "hi" : "en"));
}
