package dev.sluice.system.scanners;

import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.FreePorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Rspamd with its local rules and the shipped plugin, but none of the modules that use the network. */
public final class Rspamd extends Daemon {
    final int milterPort = FreePorts.one();

    public Rspamd(String edgeUrl) throws IOException {
        super("rspamd");
        Debian13.share(folder);
        Path state = openFolder("state");
        write("plugins/sluice.lua", shipped("rspamd/sluice.lua", Map.of()));
        Files.copy(Debian13.file("/usr/share/rspamd/plugins/settings.lua"), folder.resolve("plugins/settings.lua"));
        write("tlds", "com\nexample\n");
        write("rules.lua", """
            dofile(rspamd_paths.RULESDIR .. '/rspamd.lua')
            local function on(header) return function(task) return task:has_header(header) end end
            rspamd_config.TEST_SPAMMY = { callback = on('X-Test-Spammy'), score = 10 }
            rspamd_config.R_SPF_FAIL = { callback = on('X-Test-Forged'), score = 0.001 }
            rspamd_config.R_SPF_SOFTFAIL = { callback = on('X-Test-Softfail'), score = 0.001 }
            rspamd_config.R_SPF_ALLOW = { callback = on('X-Test-Genuine'), score = -0.001 }
            rspamd_config.TEST_FORCED = { score = 0, callback = function(task)
              local action = task:get_header('X-Test-Force')
              local message = not task:has_header('X-Test-Silently') and 'forced' or nil
              if action then task:set_pre_result(action, message, 'test') end
            end }
            rspamd_config.TEST_SCORE = { score = 1, callback = function(task)
              local points = tonumber(task:get_header('X-Test-Score') or '')
              return points ~= nil, points
            end }
            -- Before 3.12, Rspamd can read a name in the envelope only in ASCII.
            rspamd_config.TEST_SENDER = { score = 100, callback = function(task)
              local sender = (task:get_from('smtp') or {})[1]
              return sender and sender.addr == '%s@xn--bcher-kva.example'
            end }
            -- Rspamd learns by its thresholds, so the filter must leave them alone. This would spoil every clean score.
            rspamd_config.TEST_THRESHOLDS = { score = 100, callback = function(task)
              local reject = ((task:get_settings() or {}).actions or {}).reject or 15
              return reject ~= 15 and not task:has_header('X-Test-Silently')
            end }
            """.formatted(Debian13.isUsed() ? "jörg" : "j%C3%B6rg"));
        Path config = write(
                "rspamd.conf",
                """
            options { filters = "regexp"; tempdir = "%2$s"; disable_hyperscan = true; disable_monitoring = true;
              url_tld = "%1$s/tlds"; hs_cache_dir = "%2$s";
              dns { nameserver = ["127.0.0.1:%5$d"]; timeout = 0.01s; retransmits = 1; } }
            logging { type = "console"; level = "notice"; }
            lua = "%1$s/rules.lua";
            actions { reject = 15; add_header = 6; greylist = 4; }
            settings {
              ruled { priority = high; rcpt = "/^ruled@/"; apply { actions { reject = 15; add_header = 6; greylist = 4; } } }
              exempt { priority = high; rcpt = "/^exempt@/"; want_spam = yes; }
            }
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

    public String url() {
        return "rspamd://127.0.0.1:" + port;
    }
}
