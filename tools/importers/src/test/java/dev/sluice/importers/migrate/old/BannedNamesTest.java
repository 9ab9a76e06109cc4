package dev.sluice.importers.migrate.old;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BannedNamesTest {
    private final OldSettings settings = new AmavisTables(false).none();

    @Test
    void plainExtensionsAndTypesAreCarriedOverAndTheRestIsNamed() {
        BannedNames.read("""
                $banned_filename_re = new_RE(
                # qr'^UNDECIPHERABLE$',  # it's off
                  qr'\\.[^./]*\\.(exe|dll)\\.?$'i,
                  qr'^application/x-msdownload$'i,   # block (these);
                  [ qr'^\\.(zip|rar)$' => 0 ],
                  qr'.\\.(exe|vbs)$'i, qr/\\.iso$/,
                  qr'.\\.(ade|
                         js)$'ix,
                  qr'^\\.(exe-ms)$',
                  $more,
                );
                $other = new_RE(qr'.\\.(pdf)$');
                """, settings);

        assertThat(settings.banned()).containsExactly("application/x-msdownload", "exe", "vbs", "iso", "ade", "js");
        assertThat(settings.rows())
                .filteredOn(row -> !row.isCarried())
                .extracting(row -> row.label().replace("$banned_filename_re: ", ""))
                .containsExactly(
                        "qr'\\.[^./]*\\.(exe|dll)\\.?$'i", "[ qr'^\\.(zip|rar)$' => 0 ]", "qr'^\\.(exe-ms)$'", "$more");
    }

    @Test
    void theLastAssignmentCounts() {
        BannedNames.read(
                "$banned_filename_re = new_RE(qr'.\\.(exe)$');\n$banned_filename_re = undef;\n$banned_namepath_re = new_RE();",
                settings);

        assertThat(settings.banned()).isEmpty();
        assertThat(settings.rows())
                .extracting(OldRow::label)
                .containsExactly("$banned_namepath_re", "$banned_filename_re");
    }
}
