using RegimeMonitor.Analysis.Files.Cells;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>
/// What vendors call the prices of a bar. These names are looked for only beside a close that is already chosen, so
/// they include words such as "max" that would mislead the choice if the <see cref="Vocabulary"/> had them.
/// </summary>
internal static class BarVocabulary
{
    private const string Opens = """
        open openprice openingprice opening priceopen openvalue indexopen pxopen opnpric opnprc opnidx mido midopen
        eroffnung eroffn eroffnungskurs erster ouverture ouv coursdouverture apertura preciodeapertura abertura
        precodeabertura openingskoers otwarcie kursotwarcia oppningskurs apningskurs abningskurs acilis откр открытие
        ценаоткрытия 开盘价 开盘 开市价 开盘指数 開盤價 開盤 開市價 開市 始値 시가 o
        """;

    private const string Highs = """
        high highprice highestprice highest pricehigh highvalue indexhigh dayhigh dailyhigh pxhigh hghpric hiprc hiidx
        midh midhigh max maximum maxprice hoch tageshoch hochst hochstkurs haut plushaut maximo maxima preciomaximo
        precomaximo massimo hoog hoogste najwyzszy maks maksimum kursmaksymalny hogst hogsta hogstakurs hoy hoyeste
        hojeste yuksek enyuksek макс максимум максимальнаяцена 最高价 最高 当日最高 最高指数 最高價 高値 고가 h
        """;

    private const string Lows = """
        low lowprice lowestprice lowest pricelow lowvalue indexlow daylow dailylow pxlow lwpric loprc loidx
        midl midlow min minimum minprice tief tagestief tiefst tiefstkurs bas plusbas minimo minima preciominimo
        precominimo laag laagste najnizszy kursminimalny lagst lagsta lagstakurs lav laveste
        dusuk endusuk мин минимум минимальнаяцена 最低价 最低 当日最低 最低指数 最低價 安値 저가 l
        """;

    // One of these words before or after a name makes it that of an adjusted price.
    private const string Adjustments = """
        adj adjusted bereinigt bereinigtes ajuste ajustee ajustado ajustada aggiustato 复权 前复权 后复权 調整 調整後
        調整値 수정
        """;

    private static readonly Dictionary<string, BarField> Fields = Index();

    /// <summary>The field for a name that is in lower case, without spaces or accents.</summary>
    public static BarField? FieldOf(string word) => Fields.TryGetValue(word, out var field) ? field : null;

    private static Dictionary<string, BarField> Index()
    {
        var fields = new Dictionary<string, BarField>();
        Add(Opens, BarField.Open, BarField.AdjustedOpen);
        Add(Highs, BarField.High, BarField.AdjustedHigh);
        Add(Lows, BarField.Low, BarField.AdjustedLow);
        return fields;

        void Add(string names, BarField raw, BarField adjusted)
        {
            var adjustments = Words(Adjustments);
            foreach (var name in Words(names))
            {
                fields[name] = raw;
                foreach (var adjustment in adjustments)
                {
                    fields[adjustment + name] = adjusted;
                    fields[name + adjustment] = adjusted;
                }
            }
        }
    }

    private static string[] Words(string text) =>
        Array.ConvertAll(text.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries), PlainText.Word);
}
