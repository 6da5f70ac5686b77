/**
 * The command that prices imbalances from outside data, with its files. It may use the price rules and the tables.
 */
package org.ballast.cli.price;
