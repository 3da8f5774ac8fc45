using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace RegimeMonitor.Host.Service;

/// <summary>
/// Writes each log entry as one line on standard error. Nothing is queued, so a killed process has said all it knew.
/// </summary>
internal sealed class ConsoleLog : ILoggerProvider
{
    public static ILogger Create(string category) => new Logger(category);

    public ILogger CreateLogger(string categoryName) => Create(categoryName);

    public void Dispose() { }

    private sealed class Logger(string category) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => NullLogger.Instance.BeginScope(state);

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        )
        {
            var message = $"{formatter(state, exception)} {exception}".TrimEnd();
            var time = $"{DateTime.UtcNow:yyyy-MM-ddTHH:mm:ss.fffZ}";
            Console.Error.WriteLine($"{time} {NameOf(logLevel)} {category}: {OnOneLine(message)}");
        }

        private static string NameOf(LogLevel level) =>
            level switch
            {
                <= LogLevel.Information => "info",
                LogLevel.Warning => "warning",
                _ => "error",
            };

        /// <summary>Text from outside must not be able to start a line of its own, or drive the terminal.</summary>
        private static string OnOneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
    }
}
