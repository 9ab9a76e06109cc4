package dev.sluice.system.scanners;

import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.FreePorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Rspamd with its local rules and the shipped plugin, but none of the modules that use the network. */
final class Rspamd extends Daemon {
    final int milterPort = FreePorts.one();

    Rspamd(String edgeUrl) throws IOException {
        super("rspamd");
        Path state = openFolder("state");
        write("plugins/sluice.lua", shipped("rspamd/sluice.lua", Map.of()));
        Files.copy(Path.of("/usr/share/rspamd/plugins/settings.lua"), folder.resolve("plugins/settings.lua"));
        write("tlds", "com\nexample\n");
        write("rules.lua", """
            dofile(rspamd_paths.RULESDIR .. '/rspamd.lua')
            local function on(header) return function(task) return task:has_header(header) end end
            rspamd_config.TEST_SPAMMY = { callback = on('X-Test-Spammy'), score = 10 }
            rspamd_config.R_SPF_FAIL = { callback = on('X-Test-Forged'), score = 0.001 }
            rspamd_config.TEST_FORCED = { score = 0, callback = function(task)
              local action = task:get_header('X-Test-Force')
              if action then task:set_pre_result(action, 'forced', 'test') end
            end }
            """);
        Path config = write(
                "rspamd.conf",
                """
            options { filters = "regexp"; tempdir = "%2$s"; disable_hyperscan = true; disable_monitoring = true;
              url_tld = "%1$s/tlds"; hs_cache_dir = "%2$s";
              dns { nameserver = ["127.0.0.1:%5$d"]; timeout = 0.01s; retransmits = 1; } }
            logging { type = "console"; level = "notice"; }
            lua = "%1$s/rules.lua";
            actions { reject = 15; add_header = 6; greylist = 4; }
            settings {}
            modules { path = "%1$s/plugins"; }
            worker "normal" { bind_socket = "127.0.0.1:%3$d"; count = 1; }
            worker "rspamd_proxy" { bind_socket = "127.0.0.1:%4$d"; count = 1; milter = yes;
              upstream "local" { default = yes; hosts = "127.0.0.1:%3$d"; } }
            """.formatted(folder, state, port, milterPort, FreePorts.one())
                        + shipped(
                                "rspamd/rspamd.conf.local",
                                Map.of(
                                        "http://127.0.0.1:8081",
                                        edgeUrl,
                                        "/etc/rspamd/sluice.token",
                                        write("sluice.token", Deployment.EDGE_TOKEN + "\n"))));
        startRspamd(config, state);
    }

    String url() {
        return "rspamd://127.0.0.1:" + port;
    }
}
