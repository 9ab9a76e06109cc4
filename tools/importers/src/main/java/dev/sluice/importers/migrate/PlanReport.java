package dev.sluice.importers.migrate;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sluice.command.terminal.Text;
import dev.sluice.events.topic.Json;
import dev.sluice.importers.migrate.old.OldRow;
import dev.sluice.importers.migrate.plan.Difference;
import dev.sluice.importers.migrate.plan.Plan;
import dev.sluice.importers.migrate.plan.Target;
import dev.sluice.importers.migrate.plan.Write;
import java.io.PrintStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints a plan, and how its writes went if it was applied. */
record PlanReport(Plan plan, @Nullable List<Writer.Done> done) {
    private record Report(
            boolean applied,
            List<WriteView> writes,
            List<RowView> rows,
            List<Difference> differences,
            List<String> notes) {}

    private record WriteView(
            String scope,
            List<String> values,
            @Nullable String change,
            @Nullable String refusal) {}

    private record RowView(
            String row,
            String outcome,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> why) {}

    void printJson(PrintStream out) {
        List<Writer.Done> writes = done != null
                ? done
                : plan.writes().stream()
                        .map(write -> new Writer.Done(write, null, null))
                        .toList();
        out.println(Json.write(new Report(
                done != null,
                writes.stream()
                        .map(each -> new WriteView(
                                each.write().target().scope(), each.write().lines(), each.change(), each.refusal()))
                        .toList(),
                plan.rows().stream()
                        .map(row -> new RowView(row.label(), outcome(row), row.reasons()))
                        .toList(),
                plan.differences(),
                plan.notes())));
    }

    void print(PrintStream out) {
        printWrites(out);
        printRows(out, "partly", "Carried over in part");
        printRows(out, "left_out", "Not carried over");
        if (!plan.differences().isEmpty()) {
            out.printf("Mail that may get another verdict than from %s%n", plan.product());
            for (Difference difference : plan.differences()) {
                line(out, 2, difference.mail());
                line(out, 4, difference.effect());
                difference.rows().forEach(row -> line(out, 6, row));
            }
            out.println();
        }
        out.println("In general");
        plan.notes().forEach(note -> line(out, 2, note));
        out.printf(
                "%n%s: %s carried over, %s in part, %s not. %s.%n",
                Text.count(plan.rows().size(), "row", "rows"),
                Text.number(rows("carried").size()),
                Text.number(rows("partly").size()),
                Text.number(rows("left_out").size()),
                Text.count(plan.differences().size(), "difference", "differences"));
        printOutcome(out);
    }

    private void printWrites(PrintStream out) {
        Map<Target, List<Write>> byScope = plan.writes().stream()
                .collect(Collectors.groupingBy(Write::target, LinkedHashMap::new, Collectors.toList()));
        out.println(byScope.isEmpty() ? "Nothing to write" : "Settings for Sluice");
        byScope.forEach((target, writes) -> {
            line(out, 2, target.scope());
            writes.forEach(write -> write.lines().forEach(value -> line(out, 4, value)));
        });
        out.println();
    }

    private void printRows(PrintStream out, String outcome, String title) {
        Map<String, List<OldRow>> byReason = rows(outcome).stream()
                .collect(Collectors.groupingBy(
                        row -> String.join(" ", row.reasons()), LinkedHashMap::new, Collectors.toList()));
        if (!byReason.isEmpty()) {
            out.println(title);
            byReason.forEach((why, rows) -> {
                line(out, 2, why);
                rows.forEach(row -> line(out, 4, row.label()));
            });
            out.println();
        }
    }

    private void printOutcome(PrintStream out) {
        if (done == null) {
            out.printf(
                    "Nothing was changed. To make these %s, add --apply.%n",
                    Text.count(plan.writes().size(), "write", "writes"));
            return;
        }
        List<Writer.Done> refused =
                done.stream().filter(each -> each.refusal() != null).toList();
        refused.forEach(each -> line(
                out,
                0,
                "Refused for %s (%s): %s"
                        .formatted(
                                each.write().target().scope(),
                                each.write() instanceof Write.Entries
                                        ? "all its entries"
                                        : each.write().lines().get(0),
                                each.refusal())));
        long changed = done.stream().filter(each -> each.change() != null).count();
        out.printf(
                "%s: %s made a change, %s had been made already, %s refused.%n",
                Text.count(done.size(), "write", "writes"),
                Text.number(changed),
                Text.number(done.size() - changed - refused.size()),
                Text.number(refused.size()));
    }

    private List<OldRow> rows(String outcome) {
        return plan.rows().stream().filter(row -> outcome(row).equals(outcome)).toList();
    }

    private static String outcome(OldRow row) {
        return !row.isCarried() ? "left_out" : row.reasons().isEmpty() ? "carried" : "partly";
    }

    private static void line(PrintStream out, int indent, String text) {
        out.println(" ".repeat(indent) + Text.safe(text));
    }
}
