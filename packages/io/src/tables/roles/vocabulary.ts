// What the names of columns say. Each pattern is matched against a name's words.

/** A name in lower case, with single spaces between its words. */
export function wordsOf(name: string): string {
  const spaced = name.normalize("NFKC").replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ");
  return spaced
    .toLowerCase()
    .replace(/[^\p{L}\d#]+/gu, " ")
    .trim();
}

/** The words without a comment mark before them, or a unit or zone after them. */
export function stemOf(name: string): string {
  return wordsOf(name.replace(/^#\s*(?=\p{L})|[([].*/gu, "")).replace(/ (utc|gmt|lst|local)$/, "");
}

const QUANTITIES = "parameter|param|variable|metric|measurement|element|pollutant|quantity|entity id|topic|tag|field";
const SOURCES = "station|stn|sensor|site|device|detector|node|channel|logger|meter";
const THINGS = `${SOURCES}|user|item|movie|customer|store|product|region|district|subject|patient`;

/** Its labels are different quantities, perhaps in different units. */
export const QUANTITY = new RegExp(`(^| )(${QUANTITIES})( (id|name|code))?$`);
/** Its labels each have a series of readings. */
export const SERIES = new RegExp(`(^| )(${QUANTITIES}|${SOURCES}|entity)s?( ?(id|name|code|no|number))?$`);
/** These name a thing, except in the last column, where "sensor" is more likely its reading. */
export const ENTITY = new RegExp(`^(${THINGS}|location|label|class)$|^(${THINGS}|u|uu)id$`);
export const CODE =
  /(^| )(id|code|zip|zipcode|postcode|fips|key|phone|nr|serial|version|ean|isbn|sku|barcode|ticket|\w*nummer)$|^id |(serial|station|sensor|site|part|row|ticket|order|invoice|account|case|house|room|batch|lot) (no|number)$/;
export const UNIT = /(^| )(units?|einheit)$/;
export const PLACE = /^(lat|latitude|lon|lng|long|longitude)$/;

export const CALENDAR =
  /^(year|yr|jahr|ann[eé]e|a[nñ]o|quarter|month|monat|week|weekday|day|tag|day of (week|year)|do ?y|hour|hr|stunde|minute)$/;
export const DATE = /(^| )(date|datum|datetime|timestamp|epoch|unixtime)( |$)|^ts$/;
export const WHEN = /^time\b|(^| )(changed|updated|created|received|seen|when)$|ed at$/;
/** A date, or what may be one if its values agree. */
export const INSTANT = new RegExp(`${DATE.source}|${WHEN.source}|(^| )(time|zeit)( |$)|^(day|month)$`);
/** A time that counts from any start. */
export const COUNT =
  /^(t|time( \w+)?|timestamp|zeit|step|frame|period|sec|seconds|minute|hour|hr|day|do ?y|week|month|year)$/;
/** A scale along the rows, if its values run one way. */
export const SCALE =
  /^(|#|no|n|num|number|row|index|unnamed 0|t|step|frame|sample|period|zeit|time( \w+)?|sec|seconds)$/;
/** The number of a row, even if it skips some. */
export const COUNTER =
  /^(record|rec|rn|seq|sequence|scan|entry|line|packet|message|msg|f ?cnt|uptime|millis|elapsed( time)?|decimal( year)?)( ?(no|nbr|num|number|count|counter))?$/;

export const FLAG = /(^| )(q?flags?|[msd]flag|flg|q[acf]|qaqc|qn|qualifiers?)\d*( |$)|[a-z]flag\d*$/;
const QUALITY =
  "quality|qual|qualit(ät|at|é|à|a)|calidad|kwaliteit|kvalitet|güte|grade|approval|valid|validity|source|uncert";
/** A flag in a log, though a wine's quality is a reading. */
export const FLAG_IN_LOG = new RegExp(`(^| )(?<!(air|water|sleep|signal|link) )(${QUALITY})( |$)`);
/** A flag in a log, unless it is a setting that was measured. */
export const STATE = /(^| )(\w*status|state|error|err|alarm|ind|q\d?)( |$)/;

const NO_READING_WORDS = [
  "off ?line|un(avail|reach|plug|record|measur|report)\\w*|dis(conn|abled)\\w*|time ?d? ?out|outage|down|dead|lost|gap|void|blank|empty|absent",
  "miss\\w*|err(or)?s?|fault\\w*|fail\\w*|bad|invalid|broken|defect\\w*|corrupt\\w*|malfunction|maint\\w*|cal(ib\\w*)?|nan|null|n ?a",
  "(no|not) (data|reading|value|signal|sample|response|comms?|connection|record\\w*|measur\\w*|report\\w*|connect\\w*|available|observed|sampled|logged)",
  "out of (service|order)|nodata|eqp|mnt|fehl\\w*|\\w*fehler|ausfall|störung|defekt|ungültig|keine? \\w+|erreur|manquante?|panne|hors ligne",
  "sin datos?|sem dados?|errore?|erro|falha|fallo|mancante|storing|saknas|欠測|缺测|нет данных|ошибка",
];
/** Said of a cell's words: it says that there was no reading. Weather services write a lone M for that. */
export const NO_READING = new RegExp(`(^| )(${NO_READING_WORDS.join("|")})( |$)|^mm?$|^x+$`);

export const namesThing = (words: string): boolean => ENTITY.test(words) || CODE.test(words);
