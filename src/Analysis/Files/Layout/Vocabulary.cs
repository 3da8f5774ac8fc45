namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>What vendors call their columns, in the major market languages.</summary>
internal static class Vocabulary
{
    // Names are written without spaces or accents. Within a role, an earlier name is preferred.
    private static readonly Dictionary<Role, string> Names = new()
    {
        [Role.AdjustedClose] = """
            adjclose adjustedclose closeadj closeadjusted adjusted adjustedclosingprice adjprice adjustedprice
            adjcloseprice adjustedcloseprice totalreturnindex bereinigterschluss adjschluss schlusskursbereinigt
            clotureajustee coursdeclotureajuste cierreajustado fechamentoajustado chiusuraaggiustata 复权收盘价
            后复权收盘价 前复权收盘价 复权价 收盘价后复权 收盘价前复权 調整後終値 終値調整 終値調整値 調整後收盤價
            수정종가 수정주가
            """,
        [Role.Close] = """
            close closelast closeprice closingprice closing closevalue indexclose priceclose pxlast clspric clsprc
            clsidx settle settlement settlementprice schluss schlusskurs cloture coursdecloture fermeture cierre
            preciodecierre fechamento precodefechamento chiusura slot slotkoers zamkniecie kurszamkniecia slutkurs
            stangningskurs sluttkurs lukkekurs kapanis закрытие ценазакрытия 收盘价 收盘 收盤價 收盤 收市价 收市價
            收市 收盘指数 终值 終値 종가
            """,
        [Role.Price] = """
            price last lastprice lasttrade ltp nav prc px rate zuletzt letzter kurs preis dernier cours prix ultimo
            precio preco cotacao prezzo laatste koers ostatnio cena senaste simdi fiyat цена посл 价格 最新价
            单位净值 價格 価格 株価 基準価額 현재가 가격 c p
            """,
        [Role.Mid] = "mid midc midclose midprice midpoint",
        [Role.LogReturn] = "logreturn logreturns logret lret lnreturn 对数收益率",
        [Role.Return] = """
            return returns ret dailyreturn rendite rendement rentabilidad retorno rendimento доходность 收益率
            収益率 수익률
            """,
        [Role.SimpleReturn] = """
            simplereturn simplereturns pctchange pctchg percentchange changepercent changepct 涨跌幅 漲跌幅
            """,
        [Role.Value] = "value obsvalue wert valor valeur valore",
        [Role.Bid] = "bid bidc bidprice bidclose closebid geld",
        [Role.Ask] = "ask askc askprice askclose closeask offer brief",
        [Role.Date] = """
            datetime date timestamp tradedate tradingdate trddt traddt datadate caldt observationdate effectivedate
            asofdate dates dt dtyyyymmdd opentime timeopen unixtimestamp unixtime unix epoch ts tsevent gmttime
            localtime snappedat timeperiod period datum fecha data tarih dato дата 日期 交易日期 交易日 日付 年月日
            日時 날짜 일자 day month yearmonth quarter week year t closetime
            """,
        [Role.Time] = "time timeofday uhrzeit zeit heure hora ora tijd czas saat время 时间 交易时间 時間 時刻 시간",
        [Role.Symbol] = """
            symbol ticker stocksymbol tickersymbol sym ric isin permno tscode stkcd code stockcode symbole simbolo
            тикер 代码 股票代码 证券代码 指数代码 代號 證券代號 コード 銘柄コード 종목코드 s
            """,
        [Role.Name] = """
            instrument security asset coin fund variable pair contract product stock index market name company nom
            nome nombre nazwa 名称 股票名称 銘柄 종목명
            """,
        [Role.OpenHighLow] = """
            open high low openprice highprice lowprice pxopen pxhigh pxlow prevclose previousclose eroffnung eroffn
            erster hoch tief ouverture ouv plushaut plusbas apertura maximo minimo abertura maxima minima massimo
            otwarcie najwyzszy najnizszy acilis yuksek dusuk откр макс мин открытие максимум минимум 开盘价 最高价
            最低价 开盘 最高 最低 開盤價 最高價 最低價 始値 高値 安値 시가 고가 저가 o h l
            """,
        [Role.Volume] = """
            volume vol tickvol qty quantity size amount trades count turnover openinterest dividends stocksplits
            change chg marketcap volumen wolumen umsatz stuck hacim объем 成交量 成交额 出来高 거래량 v q
            """,
    };

    /// <summary>The names for a role, in order of preference.</summary>
    public static string[] NamesOf(Role role) =>
        Names[role].Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
}
