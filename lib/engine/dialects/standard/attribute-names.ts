const words = (...lines: string[]): readonly string[] => lines.flatMap((line) => line.split(' '));

/** Attributes that are there or not, and have their own name as value. */
export const BOOLEAN_ATTRIBUTES = words(
  'async autofocus autoplay checked controls declare default defer disabled formnovalidate hidden ismap loop multiple',
  'novalidate nowrap open pubdate readonly required reversed scoped seamless selected',
);

/** Thymeleaf knows these by name: they run before `th:text`, and may read `param`. */
export const PLAIN_ATTRIBUTES = words(
  'abbr accept accept-charset accesskey align alt archive audio autocomplete axis background bgcolor border',
  'cellpadding cellspacing challenge charset cite class classid codebase codetype cols colspan compact content',
  'contenteditable contextmenu data datetime dir draggable dropzone enctype for form formaction formenctype formmethod',
  'formtarget frame frameborder headers height high hreflang hspace http-equiv icon id keytype kind label lang list',
  'longdesc low manifest marginheight marginwidth max maxlength media min minlength optimum pattern placeholder poster',
  'preload radiogroup rel rev rows rowspan rules sandbox scheme scope scrolling size sizes span spellcheck srclang',
  'standby start step style summary tabindex target title usemap valuetype vspace width wrap',
);

export const EVENT_HANDLERS = words(
  'abort afterprint beforeprint beforeunload blur canplay canplaythrough change click contextmenu dblclick drag',
  'dragend dragenter dragleave dragover dragstart drop durationchange emptied ended error focus formchange forminput',
  'hashchange input invalid keydown keypress keyup load loadeddata loadedmetadata loadstart message mousedown',
  'mousemove mouseout mouseover mouseup mousewheel offline online pause play playing popstate progress ratechange',
  'readystatechange redo reset resize scroll seeked seeking select show stalled storage submit suspend timeupdate undo',
  'unload volumechange waiting',
).map((event) => `on${event}`);
