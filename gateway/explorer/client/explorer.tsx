import { explorerPlugin } from '@graphiql/plugin-explorer';
import { HISTORY_PLUGIN } from '@graphiql/plugin-history';
import { GraphiQL } from 'graphiql';
import { useMemo, useState } from 'react';
import { EXAMPLES } from './examples.js';
import { createFetcher } from './fetcher.js';
import { KeyForm } from './key-form.js';

const SCHEMA_EXPLORER = explorerPlugin({ showAttribution: false });
const PLUGINS = [SCHEMA_EXPLORER, HISTORY_PLUGIN];
const TABS = EXAMPLES.map((query) => ({ query }));

export function Explorer() {
  const [key, setKey] = useState('');
  const [refused, setRefused] = useState(false);
  // GraphiQL reads the schema again whenever it is given a new fetcher.
  const fetcher = useMemo(() => createFetcher(key, setRefused), [key]);
  return (
    <>
      <header>
        <h1>Tallygate</h1>
        <KeyForm current={key} refused={refused} onChange={setKey} />
      </header>
      <GraphiQL
        fetcher={fetcher}
        plugins={PLUGINS}
        visiblePlugin={SCHEMA_EXPLORER}
        defaultTabs={TABS}
        // A query may hold an SSN, so tabs and history last only as long as the browser's tab.
        storage={sessionStorage}
        // History would store a key that was typed as a header.
        isHeadersEditorEnabled={false}
        showPersistHeadersSettings={false}
      >
        <GraphiQL.Logo> </GraphiQL.Logo>
      </GraphiQL>
    </>
  );
}
