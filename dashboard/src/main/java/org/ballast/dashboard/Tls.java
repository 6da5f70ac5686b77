package org.ballast.dashboard;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Collections;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;

/** The key and certificate with which the port speaks TLS. */
final class Tls {
    private static final String FLAG = "--tls-key-store";

    private final SslContextFactory.Server context = new SslContextFactory.Server();

    /** @throws BadInputException unless the file is a PKCS #12 or JKS store with a private key that the password opens */
    Tls(Path file, String password) {
        try {
            KeyStore store = KeyStore.getInstance(file.toFile(), password.toCharArray());
            boolean hasKey = false;
            for (String alias : Collections.list(store.aliases())) {
                hasKey |= store.getKey(alias, password.toCharArray()) != null && store.getCertificate(alias) != null;
            }
            if (!hasKey) {
                throw new BadInputException(FLAG, file + " holds no private key with a certificate");
            }
            context.setKeyStore(store);
            context.setKeyStorePassword(password);
        } catch (IOException | GeneralSecurityException | IllegalArgumentException unusable) {
            throw new BadInputException(
                    FLAG,
                    file + " cannot be opened as a PKCS #12 or JKS store with "
                            + (password.isEmpty() ? "no password; set BALLAST_TLS_PASSWORD" : "that password") + " ("
                            + Failures.describe(unusable) + ")");
        }
    }

    /** It is for the client to hold the certificate against the name. A health probe comes under any. */
    Connector connector(Server server, HttpConfiguration http, String host, int port) {
        http.addCustomizer(new SecureRequestCustomizer(false));
        var connector = new ServerConnector(server, context, new HttpConnectionFactory(http));
        connector.setHost(host);
        connector.setPort(port);
        return connector;
    }
}
