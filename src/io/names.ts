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
  datum fecha data dato tarih tag monat jour дата 日期 日付 날짜`);

export const ADJUSTED_NAMES =
  list(`adjclose adjustedclose adjcloseprice adjustedcloseprice adjclosingprice adjustedclosingprice closeadj closeadjusted
  adjustedprice adjprice bereinigterschlusskurs clôtureajustée cierreajustado`);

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

/** A name without its unit, as in "Close (USD)", and without what leads it, as in "AAPL.Close" or "4. close". */
export function coreNames(name: string): string[] {
  if (/cum|prev/i.test(name)) return [];
  const bare = name.replace(/ ?[([].*$| in \S+$|[ _][A-Z]{3}$/, "");
  const last = plain(bare.replace(/^\d+\. |^.*\.(?! )/, ""));
  // quantmod calls the adjusted close so.
  return [plain(bare), last === "adjusted" ? "adjclose" : last];
}
