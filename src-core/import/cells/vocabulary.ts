/** What headers mean. Letter case, accents, spaces and punctuation never count. */
import { CURRENCY_CODES } from './numerals.ts';

const WORDS = {
  date: `date dates day datetime timestamp time period observationdate tradedate tradingday quotedate asof asofdate
    pricedate pricingdate valuationdate curvedate effectivedate datadate caldt dlycaldt mthcaldt exchangedate dt
    businessdate reportdate timeperiod cob cobdate datum data fecha jour seance dato päivä päivämäärä tarih tanggal ngày дата ημερομηνία
    日付 年月日 日期 交易日期 时间 날짜 일자 تاريخ التاريخ תאריך`,
  adjusted: `adjclose adjustedclose adjusted closeadj adjclosingprice adjustedclosingprice adjprice adjustedprice
    adjprc adjschluss bereinigterschlusskurs clôtureajustée cierreajustado fechamentoajustado 調整後終値 复权收盘价 수정종가`,
  close: `close closing closeprice closingprice closelast pxlast prc dlyprc mthprc prccd settle settlement settleprice dailysettlementprice pxsettle settlepr
    settlementprice schluss schlusskurs schlusspreis clôture fermeture coursdeclôture cierre fechamento fecho
    chiusura slot slotkoers slutkurs stängningskurs sluttkurs lukkekurs zamknięcie kapanış закрытие ценазакрытия
    κλείσιμο 終値 收盘 收盘价 收盤 收盤價 종가 إغلاق סגירה`,
  settle: 'settle settlement settleprice settlementprice dailysettlementprice pxsettle settlepr',
  marketValue: 'marketvalue mktval mktvalue markvalue positionvalue currentvalue value kurswert',
  price: `price prices last lastprice lastsale ltp nav value level indexlevel indexvalue obsvalue kurs preis zuletzt
    letzter wert dernier cours prix valeur último precio preço valor cotação prezzo koers laatste senaste
    ostatnio cena fiyat şimdi terakhir цена τιμή 価格 基準価額 价格 價格 收市 가격 현재가`,
  range: `open high low openprice highprice lowprice pxopen pxhigh pxlow previousclosingprice prevclose previousclose vwap eröffnung
    eröffnungskurs erster hoch tief ouv ouverture plushaut plusbas apertura abertura máximo mínimo máxima mínima
    massimo otwarcie najwyższy najniższy откр макс мин 始値 高値 安値 开盘 开盘价 最高 最高价 最低 最低价 開盤 시가 고가 저가`,
  statistic: `volume vol pxvolume turnover openinterest openint oi change chg net pctchange percentchange return
    returns ret retx logreturn dividends dividend stocksplits capitalgains shrout marketcap volumen umsatz
    variation var variazione variação wolumen объём изм 出来高 前日比 成交量 交易量 涨跌幅 거래량`,
  name: `name ticker symbol tic permno gvkey secid isin cusip ric sedol code id security instrument stock asset company
    series entity referenceentity issuer obligor shortname counterparty nom nombre nome emittent emetteur
    тикер 銘柄 コード 代码 股票代码 名称 종목`,
  currency:
    'currency ccy cur curr crncy currencyprimary currencycode tradecurrency tradeccy dealcurrency dealccy notionalcurrency notionalccy contractcurrency curcdd währung devise moneda moeda valuta валюта 通貨',
  rating: 'rating ratings grade ratingclass creditrating fromto notation bonität 格付 评级',
  tenor: `tenor tenors term maturity maturities horizon timehorizon pillar year years yrs months days t ttm
    laufzeit jahre échéance maturité durée plazo prazo scadenza срок 期間 年限 期限 만기`,
  spread:
    'spread spreads parspread cds cdsspread quotedspread midspread convspread conventionalspread premium prime',
  upfront: 'upfront upfronts pointsupfront puf upfrontfee upfrontpayment',
  coupon: 'coupon runningcoupon running runningspread fixedcoupon kupon',
  recovery: 'recovery recoveryrate rr rec recrate lgd lossgivendefault',
  mid: 'mid midprice pxmid mark optionprice premium',
  bid: 'bid bidprice bestbid pxbid bideod geld geldkurs 買気配 买价',
  ask: 'ask offer askprice offerprice bestoffer bestask pxask askeod brief briefkurs 売気配 卖价',
  strike: `strike strikes strikeprice deliveryprice exerciseprice k basispreis ausübungspreis prixdexercice preciodeejercicio
    страйк 権利行使価格 行权价 행사가`,
  expiry: `expiry expirydate expiration expirationdate expiredate expires exdate expdate exp maturity maturitydate
    contractmonth expirymonth immdate terminationdate enddate verfall verfallstag fälligkeit échéance vencimiento vencimento scadenza 満期 満期日 到期日 만기일`,
  daysLeft:
    'dte daystoexpiration daystoexpiry daystomaturity timetomaturity timetoexpiry timetoexpiration days',
  lastTrade: 'lasttradedate lastdate lasttrade lasttradetime',
  optionType: `type optiontype cpflag cp callput putcall pc callorput putorcall right calltype kind payoff typ art
    optionstyp tipo тип 種類 类型`,
  exercise: 'exercise exercisestyle exercisetype style optionstyle exstyle amereuro ae',
  product: `product producttype productname instrumenttype instrumentclass structure payofftype tradetype dealtype
    contracttype assetclass assettype assetcategory securitytype sectype subtype category instrument produkt produit`,
  description: 'description securitydescription symboldescription contractdescription financialinstrument',
  tradeId: `tradeid id tradeno tradenumber traderef tradereference trade deal dealid dealno dealnumber dealref ref
    reference ticket ticketid ticketno positionid transactionid uti`,
  listing: 'exchange listingexchange account accountid accountnumber accountname clientaccountid',
  long: 'long longqty longquantity qtylong quantitylong longposition longcontracts longlots bought boughtqty buyqty buyquantity qtybought quantitybought',
  short:
    'short shortqty shortquantity qtyshort quantityshort shortposition shortcontracts shortlots sold soldqty sellqty sellquantity qtysold quantitysold',
  spot: `spot spotprice s s0 underlyingprice underlyinglast underlyingclose underlyingspot activeunderlyingprice
    stockprice spindx indexlevel`,
  rate: 'r rf rate riskfree riskfreerate interestrate',
  dividendYield: 'q dividendyield divyield dividendrate',
  underlying: `underlying underlier underlyingsymbol underlyingticker underlyingname underlyingasset currencypair ccypair tickersymbol ticker symbol stock asset basiswert sousjacent
    subyacente sottostante 原資産 标的`,
  counterparty: `counterparty counterpartyname cpty cparty ctpy clearingmember clearingbroker dealer writer bank broker gegenpartei kontrahent
    contrepartie contraparte controparte контрагент 取引先 交易对手`,
  nettingSet:
    'nettingset netting nettingsetid nettinggroup nettingagreement masteragreement agreement isda csa isdacsa isdaagreement isdamaster',
  quantity: `quantity qty signedquantity netquantity netqty netposition positionquantity numberofcontracts numberofoptions pos position units contracts lots size amount shares menge anzahl stück quantité
    cantidad quantidade quantità количество 数量`,
  multiplier: `multiplier mult contractmultiplier contractsize lotsize pointvalue sharespercontract multiplikator kontraktgröße bezugsverhältnis
    quotité multiplicador`,
  side: `side buysell buyorsell bs direction longshort ls action transcode kaufverkauf kv richtung sens achatvente compraventa
    compravenda cv 売買 买卖`,
};

export type Meaning = keyof typeof WORDS;

/** Lower case, without accents. */
export function fold(text: string): string {
  const lower = text.toLowerCase();
  if (/^[ -~]*$/.test(lower)) return lower;
  return lower
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .replaceAll('ı', 'i')
    .normalize('NFC');
}

const LONGEST_PHRASE = 300;
const CACHED_PHRASES = 50_000;

/** The same headers and words are asked about again and again. Only the start of a long text counts. */
export function cached<Value>(read: (text: string) => Value): (text: string) => Value {
  const known = new Map<string, Value>();
  return (whole) => {
    const text = whole.slice(0, LONGEST_PHRASE);
    let value = known.get(text);
    if (value !== undefined) return value;
    if (known.size >= CACHED_PHRASES) known.clear();
    // A copy, since a piece of a file's text would keep all of it in memory.
    const own = [...text].join('');
    known.set(own, (value = read(own)));
    return value;
  };
}

/** The words of a header or title, however they are joined: "zero_rate", "Zero.Rate" and "zeroRate" are alike. */
export const wordsOf = cached(
  (text): readonly string[] =>
    fold(text.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')).match(/[\p{L}\d]+|%/gu) ?? [],
);

const MEANINGS = new Map<string, Meaning[]>();
for (const [meaning, words] of Object.entries(WORDS)) {
  for (const word of new Set(fold(words).split(/\s+/))) {
    MEANINGS.set(word, [...(MEANINGS.get(word) ?? []), meaning as Meaning]);
  }
}

export const UNIT_WORD = new RegExp(
  `^(?:%|bps?|pct|percent|decimal|pts|points|in|years?|yrs|months|days|utc|${CURRENCY_CODES})$`,
);
const SIDE_WORD = /^(?:calls?|puts?|c|p|\d)$/;
/** These keep their meaning beside a name, as in "AAPL.Close" and "Volume MSFT". */
const WITH_A_NAME: Meaning[] = ['adjusted', 'close', 'range', 'statistic'];
/** These are no names: they make another figure of a close. */
const EARLIER = /^(?:pre|prev|previous|prior|yesterday|vortag|veille|anterior)$/;
const DERIVED = /^(?:yield|yld|iv|ratio|factor|time|date)$/;

/** For words that are folded and joined already. */
export const exactMeanings = (joined: string) => MEANINGS.get(joined) ?? [];

export const meaningsOf = cached((header): Meaning[] => {
  const lookUp = (words: readonly string[]) => MEANINGS.get(words.filter((word) => word !== '%').join(''));
  const words = wordsOf(header.replace(/(?<=.)[([].*?[)\]]/g, ' '));
  const bare = words.filter((word) => !UNIT_WORD.test(word));
  const known =
    lookUp(wordsOf(header)) ??
    lookUp(words) ??
    lookUp(bare) ??
    lookUp(bare.filter((word) => !SIDE_WORD.test(word)));
  if (known) return known;
  const ends = [bare.slice(-2), bare.slice(0, 2), bare.slice(-1), bare.slice(0, 1)];
  const beside = ends.map(lookUp).find((found) => found && WITH_A_NAME.includes(found[0])) ?? [];
  if (beside.length === 0 || beside[0] === 'statistic') return beside;
  // In "PRE.Close" the capitals show a ticker.
  const others = bare.filter(
    (word) => !header.includes(word.toUpperCase()) || header === header.toUpperCase(),
  );
  if (others.some((word) => DERIVED.test(word))) return ['statistic'];
  return others.some((word) => EARLIER.test(word)) ? ['range'] : beside;
});

/** What the words of a header, a title or a file's name may speak of. */
const TOPICS = {
  cds: /\b(?:cds\d*|spreads?|upfront|default swaps?)\b|\bspread\d/,
  shares: /\b(?:stocks?\d*|prices?|closes?|equity|equities|shares?)\b/,
  defaults: /\b(?:default(?! swap)s?|pds?|probability|probabilities|ausfall\p{L}*|defaut)\b/u,
  survival: /\bsurviv/,
  cumulative: /\b(?:cumul|kumul)/,
  recovery: /\b(?:recovery|recoveries|recov|lgd)\b|\w (?:rec|rr)\b|\b(?:rec|rr) (?:rate|%)\b/,
  notPrice: /\b(?:iv|vol|volatility|implied|size|qty|yield)\b/,
  marginal: /\b(?:marginal|conditional|hazard|intensity|forward|ym if)\b/,
  interest:
    /\b(?:rates?|yields?|zeros?|discount|treasury|swaps?|ois|sofr|libor|euribor|estr|df|riflg\w+|dgs(?:\d\w*)?|ym (?:sr|py|if)|zins\p{L}*|taux|renditen?|tasas?|taxas?|(?:diskont|abzinsung)\p{L}*)\b|金利|利回り|利率|收益率|금리/u,
  zero: /\b(?:zeros?|spot|ym sr|zst|continuous|continuously|sveny\d+|zc\d*(?:yr)?)\b/,
  par: /\b(?:par|treasury|cmt|yields?|swaps?|ym py|riflg\w+|dgs(?:\d\w*)?|svenpy\d+|(?:dswp|ussw|usosfr|eusa|eeswe)\d*)\b/,
  discount: /\b(?:discount factors?|df|(?:diskont|abzinsung)\w*faktor\w*)\b|^discounts?$/,
  annual: /\bannual(?:ly)?\b/,
  semiannual: /\bsemi ?annual/,
  bp: /\b(?:bps?|basis ?points?|basispunkte?n?)\b/,
  percent: /%|\b(?:pct|percent|percentage|per cent|prozent|pourcent)\b/,
  decimal: /\b(?:decimals?|fractions?)\b/,
  call: /\b(?:calls?|c)\b/,
  put: /\b(?:puts?|p)\b/,
};

export type Topic = keyof typeof TOPICS;

export const mentions = (text: string, topic: Topic) => TOPICS[topic].test(wordsOf(text).join(' '));

export function optionTypeOf(text: string): 'call' | 'put' | null {
  const word = fold(text).replace(/^european | option$|\.$/g, '');
  if (/^(?:c|ce|calls?|kaufoption|コール|认购|看涨)$/.test(word)) return 'call';
  return /^(?:p|pe|puts?|verkaufsoption|プット|认沽|看跌)$/.test(word) ? 'put' : null;
}

export const isRating = (text: string) =>
  /^(?:a{1,3}|b{1,3}|c{1,3}|baa|ba|caa|ca)[-+−–123]?(?: ?[/-] ?c{1,2}a?)?$/i.test(text);

export const isTotal = (text: string) =>
  /^(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|average|mean|итого|合計|合计):?$/iu.test(text);
