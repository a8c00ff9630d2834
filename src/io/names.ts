// What columns are called, in lower case and without spaces, signs or accents. Earlier names win.

function list(names: string): string[] {
  return names.split(/\s+/).map(plain);
}

export function plain(name: string): string {
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

export const DATE_NAMES =
  list(`date dates datetime timestamp observationdate tradedate tradingdate opentime timeperiod time day month period unix epoch
  datum fecha data dato tarih tag monat jour дата 日期 日付 날짜 交易日期 年月日 일자`);

export const ADJUSTED_NAMES =
  list(`adjclose adjustedclose adjcloseprice adjustedcloseprice adjclosingprice adjustedclosingprice closeadj closeadjusted
  adjustedprice adjprice bereinigterschlusskurs clôtureajustée cierreajustado cierreajust preciodecierreajustado fechamentoajustado fechoajustado
  chiusuraaggiustata chiusurarettificata coursajusté coursdeclôtureajusté adjschluss adjschlusskurs schlusskursbereinigt
  aangepasteslotkoers justeradstängning 調整後終値 終値調整値 修正後終値 复权收盘价 前复权收盘价 后复权收盘价 調整後收盤價 수정종가`);

export const CLOSE_NAMES =
  list(`close closingprice closeprice closelast pxlast last lastprice settle settlement schlusskurs schluss zuletzt clôture
  coursdeclôture dernier cierre último chiusura fechamento fecho slotkoers slot stängning slutkurs zamknięcie kapanış закрытие
  收盘 收盘价 收盤價 終値 종가 price prices prc kurs preis prix cours precio prezzo preço prijs koers pris cena fiyat цена nav obsvalue`);

export const PRICE_NAMES = [...ADJUSTED_NAMES, ...CLOSE_NAMES];

export const OPEN_NAMES =
  list(`open opening openprc first eröffnung eroeffnung eröffnungskurs erster ouverture ouv premier apertura abertura
  openingskoers öppning öppningskurs åbning otwarcie kursotwarcia açılış открытие откр 开盘 开盘价 開盤 開盤價 始値 시가`);

export const HIGH_NAMES =
  list(`high hi highest askhi max maximum hoch höchst hoechst höchstkurs tageshoch plushaut haut máximo máxima massimo hoog
  hoogste högsta högst højeste najwyższy maksimum maksymalny yüksek enyüksek максимум макс 最高 最高价 最高價 高値 고가`);

export const LOW_NAMES =
  list(`low lo lowest bidlo min minimum tief tiefst tiefstkurs tagestief plusbas bas mínimo mínima laag
  laagste lägsta lägst laveste najniższy minimalny düşük endüşük минимум мин 最低 最低价 最低價 安値 저가`);

export const RETURN_NAMES = list(
  "return returns dailyreturn dailyreturns logreturn logreturns ret logret rendite rendement rendimiento rendimento retorno",
);

export const VOLUME_NAMES = list("volume vol volumen umsatz");

export const TICKER_NAMES =
  list(`ticker tickers symbol sym tic ric permno isin cusip sedol secid tscode code instrument security asset
  stock pair currency seriesid series name id wkn тикер 代码 股票代码 コード 銘柄コード 종목코드`);

export const TIME_NAMES = list("time zeit uhrzeit heure hora ora tijd tid godzina saat время 时间 時間 時刻 시간");

/** For a date that is spread over several columns. */
export const PART_NAMES = {
  year: list("year yr yyyy yy y jahr année an año anno ano jaar år rok yıl год 年 년"),
  month: list("month mon mo mth mm m monat mois mes mese mês maand månad miesiąc ay месяц 月 월"),
  day: list("day dd dy d tag jour día giorno dag dzień gün день 日 일"),
  hour: list("hour hr hh stunde"),
  minute: list("minute min"),
};

const KNOWN_NAMES = new Set(
  [DATE_NAMES, PRICE_NAMES, OPEN_NAMES, HIGH_NAMES, LOW_NAMES, RETURN_NAMES, VOLUME_NAMES, TIME_NAMES].flat(),
);

export function isDateName(name: string | number): boolean {
  return DATE_NAMES.includes(plain(String(name)));
}

export function isKnownName(name: string): boolean {
  return [plain(name), ...coreNames(name)].some((core) => KNOWN_NAMES.has(core));
}

/** A name without its unit, as in "Close (USD)", and without what leads it, as in "AAPL.Close" or "4. close". */
export function coreNames(name: string): string[] {
  if (/cum|prev/i.test(name)) return [];
  const bare = name.replace(/ ?[([].*$| in \S+$|[ _][A-Z]{3}$/, "");
  const last = plain(bare.replace(/^\d+\. |^.*\.(?! )/, ""));
  // quantmod calls the adjusted close so.
  return [plain(bare), last === "adjusted" ? "adjclose" : last];
}
