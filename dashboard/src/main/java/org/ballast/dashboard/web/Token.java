package org.ballast.dashboard.web;

import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.ballast.model.input.Fault;

/**
 * A token as it is stored. The secret gives a pass, which a browser's cookie holds and which can only read. The pass gives
 * the hash. Neither step can be undone, and a secret has 256 random bits, so a slow hash would add nothing.
 *
 * @param perSecond how many requests it may make; twice as many may come at once
 */
public record Token(String name, Caller.Role role, List<String> portfolios, int perSecond, String hash) {
    public static final int PER_SECOND = 20;
    private static final SecureRandom CHANCE = new SecureRandom();

    static String newSecret() {
        var bits = new byte[32];
        CHANCE.nextBytes(bits);
        return "ballast_" + Base64.getUrlEncoder().withoutPadding().encodeToString(bits);
    }

    static String pass(String secret) {
        return Assets.digest("ballast dashboard " + secret).replaceAll("[^A-Za-z0-9]", "");
    }

    static String hash(String pass) {
        return Assets.digest("ballast token " + pass);
    }

    Caller caller() {
        return new Caller(name, role, portfolios);
    }

    List<Fault> faults() {
        var faults = new ArrayList<Fault>();
        if (!name.matches("[\\p{L}\\p{N}][\\p{L}\\p{N}._@-]{0,63}")) {
            faults.add(new Fault("name", "use up to 64 letters, digits, '.', '_', '@' and '-'"));
        }
        if (role == Caller.Role.PROVIDER
                && (portfolios.isEmpty() || portfolios.stream().anyMatch(String::isBlank))) {
            faults.add(new Fault("portfolios", "a provider needs at least one, and each needs a name"));
        } else if (role != Caller.Role.PROVIDER && !portfolios.isEmpty()) {
            faults.add(new Fault("portfolios", "only a provider is held to portfolios; this role sees them all"));
        }
        if (perSecond < 1) {
            faults.add(new Fault("per_second", "must be at least 1"));
        }
        if (!hash.matches("[A-Za-z0-9+/]{43}=")) {
            faults.add(new Fault("hash", "is not one that 'ballast token add' has written"));
        }
        return faults;
    }
}
