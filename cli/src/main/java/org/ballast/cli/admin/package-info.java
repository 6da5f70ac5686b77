/**
 * The commands that check a cluster, and make or delete a namespace. They may use the cluster's options, the
 * catalogue of topics and Kafka's admin client.
 */
package org.ballast.cli.admin;
