package dev.sluice.system.scanners;

import dev.sluice.testkit.FreePorts;
import java.io.IOException;
import java.nio.file.Path;

/** Rspamd with nothing but its controller and a Bayes classifier in Redis. */
final class LearningRspamd extends Daemon {
    final int controllerPort = FreePorts.one();
    private final Redis redis = new Redis();

    LearningRspamd() throws IOException {
        super("rspamd");
        Debian13.share(folder);
        Path state = openFolder("state");
        write("tlds", "example\n");
        startRspamd(
                write("rspamd.conf", """
        options {
          filters = "regexp"; tempdir = "%2$s"; disable_hyperscan = true; disable_monitoring = true;
          url_tld = "%1$s/tlds"; hs_cache_dir = "%2$s";
          dns { nameserver = ["127.0.0.1:%6$d"]; }
        }
        logging { type = "console"; level = "notice"; }
        actions { reject = 15; add_header = 6; }
        group "statistics" { symbols { BAYES_SPAM { weight = 5; } BAYES_HAM { weight = -3; } } }
        classifier "bayes" {
          tokenizer { name = "osb"; }
          cache {}
          backend = "redis"; servers = "127.0.0.1:%5$d"; new_schema = true; min_learns = 1; min_tokens = 5;
          statfile { symbol = "BAYES_HAM"; spam = false; }
          statfile { symbol = "BAYES_SPAM"; spam = true; }
        }
        worker "normal" { bind_socket = "127.0.0.1:%3$d"; count = 1; }
        worker "controller" { bind_socket = "127.0.0.1:%4$d"; count = 1; password = "read"; enable_password = "teach"; }
        """.formatted(folder, state, port, controllerPort, redis.port, FreePorts.one())),
                state);
    }

    private static final class Redis extends Daemon {
        Redis() throws IOException {
            super("redis");
            start(
                    "/usr/bin/redis-server",
                    "--bind",
                    "127.0.0.1",
                    "--port",
                    String.valueOf(port),
                    "--dir",
                    folder.toString(),
                    "--save",
                    "");
        }
    }
}
