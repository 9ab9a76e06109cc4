package dev.sluice.system.benchmark.report;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The figures of one run: printed as they come, and written at the end as Markdown and a chart. */
public final class Report {
    private final List<Goal> goals = new ArrayList<>();
    private final Map<String, StringBuilder> tables = new LinkedHashMap<>();
    private final Map<String, Double> rates = new LinkedHashMap<>();

    /** A measure with a target. {@code unit} follows both numbers. */
    record Goal(String name, double value, boolean atLeast, double target, String unit, String detail) {
        double margin() {
            return atLeast ? value / target : target / value;
        }

        String row() {
            return "| %s | %s%s or %s | **%s%s**%s | %s |"
                    .formatted(
                            name,
                            number(target),
                            unit,
                            atLeast ? "more" : "less",
                            number(value),
                            unit,
                            margin() >= 1 ? "" : ", missed",
                            detail);
        }
    }

    public void atLeast(String name, double value, double target, String unit, String detail) {
        add(new Goal(name, value, true, target, unit, detail));
    }

    public void atMost(String name, double value, double target, String unit, String detail) {
        add(new Goal(name, value, false, target, unit, detail));
    }

    /** Adds a row to the table that has these titles, which are apart by {@code |}. Numbers are rounded. */
    public void row(String titles, Object... cells) {
        String row = Arrays.stream(cells)
                .map(cell -> cell instanceof Number n ? number(n.doubleValue()) : cell.toString())
                .collect(Collectors.joining(" | ", "| ", " |"));
        tables.computeIfAbsent(
                        titles,
                        unused -> new StringBuilder("| %s |\n%s|\n".formatted(titles, "|---".repeat(cells.length))))
                .append(row)
                .append('\n');
        System.out.println(row);
    }

    /** A bar of the chart. */
    public void rate(String server, double perSecond) {
        rates.put(server, perSecond);
    }

    public void write(Path folder) throws IOException {
        String text = goals.stream()
                .map(Goal::row)
                .collect(Collectors.joining("\n", "| Measure | Target | Result | From |\n|---|---|---|---|\n", "\n\n"));
        Files.writeString(
                Files.createDirectories(folder).resolve("report.md"), text + String.join("\n", tables.values()));
        if (!rates.isEmpty()) {
            Chart.draw(rates, folder.resolve("performance.png"));
        }
    }

    /** Three significant digits, or a whole number from 100 up. */
    public static String number(double value) {
        return value >= 100
                ? String.format(Locale.ROOT, "%,.0f", value)
                : BigDecimal.valueOf(value)
                        .round(new MathContext(3))
                        .stripTrailingZeros()
                        .toPlainString();
    }

    /** Fills each {@code %s} with a rounded number. */
    public static String detail(String form, double... values) {
        return form.formatted(Arrays.stream(values).mapToObj(Report::number).toArray());
    }

    public static double median(Collection<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }

    private void add(Goal goal) {
        goals.add(goal);
        System.out.println(goal.row());
    }
}
