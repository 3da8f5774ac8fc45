using System.Text.Json;
using System.Text.Json.Nodes;
using RegimeMonitor.Models.Latent;

namespace RegimeMonitor.Models.Tests;

public class ParameterTests
{
    [Fact]
    public void Parameters_read_back_exactly()
    {
        Cases.Model.ForAll(200, model =>
        {
            var read = (LatentModel)Parse(model.ToJson());

            Assert.Equal((model.Low, model.High, model.Alpha, model.Tau), (read.Low, read.High, read.Alpha, read.Tau));
        });
    }

    [Theory]
    [InlineData("model", "\"garch\"", "no model 'garch'")]
    [InlineData("errors", "\"cauchy\"", "'errors'")]
    [InlineData("errors", "\"normal\"", "'nu' is given")]
    [InlineData("scale", "[0.01, 0]", "'scale'")]
    [InlineData("scale", "[0.01, 0.02, 0.03]", "2 values")]
    [InlineData("nu", "[2, 5]", "'nu'")]
    [InlineData("rho", "1.01", "'rho'")]
    [InlineData("alpha", "1.5", "'alpha'")]
    [InlineData("alpha", "\"0.9\"", "'alpha'")]
    [InlineData("tau", "1e999", "'tau'")]
    [InlineData("tau", "500", "'tau'")]
    [InlineData("roh", "0.5", "'roh' is not a parameter")]
    public void A_wrong_parameter_is_named(string name, string value, string expected)
    {
        var json = Cases.Market.ToJson();
        json[name] = JsonNode.Parse(value);

        var error = Assert.Throws<ModelException>(() => Parse(json));

        Assert.Contains(expected, error.Message, StringComparison.Ordinal);
    }

    private static RegimeModel Parse(JsonObject json) => ModelFamilies.Parse(JsonElement.Parse(json.ToJsonString()));
}
