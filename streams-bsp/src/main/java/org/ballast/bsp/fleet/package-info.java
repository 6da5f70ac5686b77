/**
 * The units of one journal partition, and what they do at each entry, on either engine. It may use the model and the
 * BSP's other rules, and no Kafka.
 */
package org.ballast.bsp.fleet;
