namespace RegimeMonitor.Analysis.Tests.Files;

/// <summary>
/// An .xlsx file of three sheets. Notes has no data, Data has the clean prices with their dates as Excel stores them,
/// and Fund has two returns in a percent format.
/// </summary>
internal static class SampleWorkbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private const string Sheets = $"""
        <workbook xmlns="{Main}" xmlns:r="{Relations}">
          <sheets>
            <sheet name="Notes" sheetId="1" r:id="notes"/>
            <sheet name="Data" sheetId="2" r:id="data"/>
            <sheet name="Fund" sheetId="3" r:id="fund"/>
          </sheets>
        </workbook>
        """;

    private const string Parts = $"""
        <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
          <Relationship Id="notes" Type="{Relations}/worksheet" Target="worksheets/notes.xml"/>
          <Relationship Id="data" Type="{Relations}/worksheet" Target="worksheets/data.xml"/>
          <Relationship Id="fund" Type="{Relations}/worksheet" Target="worksheets/fund.xml"/>
          <Relationship Id="styles" Type="{Relations}/styles" Target="styles.xml"/>
        </Relationships>
        """;

    // Style 1 is Excel's built-in format for a date, and style 2 is its format for a percentage.
    private const string Styles = $"""
        <styleSheet xmlns="{Main}">
          <cellXfs>
            <xf numFmtId="0"/>
            <xf numFmtId="14" applyNumberFormat="1"/>
            <xf numFmtId="10" applyNumberFormat="1"/>
          </cellXfs>
        </styleSheet>
        """;

    private const string FundReturns = """
        <row><c s="1"><v>45000</v></c><c s="2"><v>0.25</v></c></row>
        <row><c s="1"><v>45001</v></c><c s="2"><v>-0.5</v></c></row>
        """;

    public static byte[] Bytes()
    {
        var prices = CleanPrices.Rows(
            (day, price) => $"""<row><c s="1"><v>{day.ToOADate()}</v></c><c><v>{price}</v></c></row>"""
        );
        return WithData(RowOfText("Date", "Close") + prices);
    }

    /// <summary>The same workbook, with a high 2 above each price and a low 3 below it.</summary>
    public static byte[] WithHighsAndLows()
    {
        var bars = CleanPrices.Rows(
            (day, price) =>
                $"""
                    <row><c s="1"><v>{day.ToOADate()}</v></c>
                    <c><v>{price + 2}</v></c><c><v>{price - 3}</v></c><c><v>{price}</v></c></row>
                    """
        );
        return WithData(RowOfText("Date", "High", "Low", "Close") + bars);
    }

    private static byte[] WithData(string rows)
    {
        return Packing.Zip(
            ("xl/workbook.xml", Sheets),
            ("xl/_rels/workbook.xml.rels", Parts),
            ("xl/styles.xml", Styles),
            ("xl/worksheets/notes.xml", Sheet(RowOfText("Invented prices"))),
            ("xl/worksheets/fund.xml", Sheet(RowOfText("Date", "Return (%)") + FundReturns)),
            ("xl/worksheets/data.xml", Sheet(rows))
        );
    }

    private static string Sheet(string rows) =>
        $"""<worksheet xmlns="{Main}"><sheetData>{rows}</sheetData></worksheet>""";

    private static string RowOfText(params string[] texts)
    {
        var cells = texts.Select(text => $"""<c t="inlineStr"><is><t>{text}</t></is></c>""");
        return $"<row>{string.Concat(cells)}</row>";
    }
}
