/** The tabs that GraphiQL opens on. Each answers on the demo's data. */
export const EXAMPLES = [
  `# A parcel, its owner and its bills.
# Press play, or Ctrl-Enter.
query Parcel {
  parcel(
    unit: "01"
    parcelNumber: "963400000100000"
  ) {
    description
    totalMarketValue
    taxAccount {
      name
      city
    }
    bills {
      nodes {
        taxYear
        billAmount
      }
    }
  }
}
`,
  `# One employee, from four subgraphs.
# Property and vehicles join on SSN,
# which needs the scope pii:read.
query Employee {
  employee(id: "100001") {
    id
    firstName
    lastName
    timesheets {
      nodes {
        payYear
        payPeriod
        status
      }
    }
    taxAccounts {
      nodes {
        parcels {
          nodes {
            parcelNumber
            totalMarketValue
          }
        }
      }
    }
    vehicleOwners {
      nodes {
        vehicles {
          nodes {
            modelYear
            make
            model
          }
        }
      }
    }
  }
}
`,
  `# A legacy column, and its name here.
query LegacyName {
  legacyColumns(search: "YCV15BAMT") {
    name
    picture
    fieldName
    graphqlType
  }
}
`,
  `# Tax billed each year, to the cent.
query Totals {
  taxBillTotals(groupBy: taxYear) {
    key {
      taxYear
    }
    count
    sum {
      billAmount
    }
  }
}
`,
  `# Approved time, as balanced batches.
# A dry run changes nothing: set
# dryRun to false to export.
mutation Export {
  exportBatches(
    input: {
      payEntity: "SEMI"
      payYear: 2008
      payPeriod: 1
      agencyCode: "A"
      requestKey: "graphiql-example"
      dryRun: true
    }
  ) {
    export {
      id
      status
    }
    batches {
      number
      count
      hours
      amount
    }
    held {
      employeeId
      problems {
        message
      }
    }
  }
}
`,
];
