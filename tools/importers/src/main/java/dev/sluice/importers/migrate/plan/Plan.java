package dev.sluice.importers.migrate.plan;

import dev.sluice.importers.migrate.old.OldRow;
import java.util.List;

/**
 * What a migration writes, what becomes of each old row, and how verdicts will differ.
 *
 * @param writes wider scopes first, since a mailbox's settings start from its domain's
 * @param notes differences that belong to no one row
 */
public record Plan(
        String product, List<Write> writes, List<OldRow> rows, List<Difference> differences, List<String> notes) {}
