/** The tabs that GraphiQL opens on. Each answers on the demo's data. */
export const EXAMPLES = [
  `# A parcel with its owner and bills.
# Press the play button, or Ctrl-Enter.
query Parcel {
  parcel(unit: "01", parcelNumber: "963400000100000") {
    description
    totalMarketValue
    taxAccount {
      name
      city
    }
    bills(orderBy: { field: taxYear, direction: DESC }) {
      nodes {
        taxYear
        billAmount
      }
    }
  }
}
`,
  `# One employee, from four subgraphs. Property and vehicles
# are matched by SSN, which needs the scope pii:read.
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
  `# What is a legacy column called here?
query LegacyName {
  legacyColumns(search: "YCV15BAMT") {
    name
    picture
    fieldName
    graphqlType
  }
}
`,
  `# Tax billed in each year, exact to the cent.
query Totals {
  taxBillTotals(groupBy: [taxYear]) {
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
  `# Approved time becomes balanced batches for AKPAY.
# A dry run changes nothing. Set dryRun to false to export.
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
