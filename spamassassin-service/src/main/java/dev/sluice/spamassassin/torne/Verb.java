package dev.sluice.spamassassin.torne;

import dev.sluice.events.Named;
import dev.sluice.events.Typed;
import dev.sluice.kit.error.Refusal;

/** The verbs of the endpoint, and whether each writes. */
public enum Verb implements Named {
    GET_USER_WHITELIST("getUserWhiteList", false),
    SET_ADDRESS_WHITELIST("setAddressWhitelist", true),
    REMOVE_ADDRESS_WHITELIST("removeAddressWhiteList", true),
    GET_GLOBAL_WHITELIST("getGlobalWhiteList", false),
    SET_GLOBAL_WHITELIST_HOST("setGlobalWhitelistHost", true),
    DEL_GLOBAL_WHITELIST_HOST("delGlobalWhitelistHost", true),
    GET_GLOBAL_BLACKLIST("getGlobalBlackListSender", false),
    SET_GLOBAL_BLACKLIST("setGlobalBlackListSender", true),
    DEL_GLOBAL_BLACKLIST("delGlobalBlackListSender", true),
    GET_OPTIONS("getSpamAssassinOptions", false),
    UPDATE_OPTION("updateSpamAssassinOption", true),
    VERIFY_ACCOUNT("verifyAccount", false);

    private final String spelling;
    private final boolean writes;

    Verb(String spelling, boolean writes) {
        this.spelling = spelling;
        this.writes = writes;
    }

    public static Verb parse(String typed) {
        return Typed.find(values(), typed)
                .orElseThrow(() -> Refusal.notFound(
                        "There is no such verb. The verbs are " + Typed.spellings(values(), ", ") + "."));
    }

    @Override
    public String spelling() {
        return spelling;
    }

    public boolean writes() {
        return writes;
    }
}
