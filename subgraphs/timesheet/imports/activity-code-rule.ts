import type { Reader } from '../../../lib/query/store-types.js';
import { OARS_LISTS, oarsCodes, type OarsList } from '../../../schema/tables/source-codes.js';

const CHECKED = [
  { field: 'activity', list: 'ACTIVITY', words: 'activity' },
  { field: 'caseNumber', list: 'CASE_NUMBER', words: 'case number' },
  { field: 'payType', list: 'PAY_TYPE', words: 'pay type' },
  { field: 'dutyStatus', list: 'DUTY_STATUS', words: 'duty status' },
  { field: 'dutyType', list: 'DUTY_TYPE', words: 'duty type' },
  { field: 'shift', list: 'SHIFT', words: 'shift' },
  { field: 'patrolZone', list: 'PATROL_ZONE', words: 'patrol zone' },
] as const;

type CodedLine = { source: string; project?: string | null } & {
  [Field in (typeof CHECKED)[number]['field']]?: string | null;
};

/** Other systems have activities and pay types of their own, and an activity under a project is the project's. */
function codesOf(line: CodedLine) {
  const ownWords = line.source !== 'oars' && (line.source !== 'manual' || Boolean(line.project));
  return CHECKED.flatMap(({ field, list, words }) => {
    const code = line[field]?.toUpperCase();
    return !code || (ownWords && (field === 'activity' || field === 'payType')) ? [] : [{ list, words, code }];
  });
}

/** Reads the codes that these lines use, and gives the rule that checks one of them against OARS's lists. */
export async function loadActivityCodeRule(reader: Reader, lines: readonly CodedLine[]) {
  const used = lines.flatMap(codesOf);
  const activeCodes = new Map<OarsList, Set<string>>();
  for (const list of OARS_LISTS) {
    const codes = [...new Set(used.filter((use) => use.list === list).map(({ code }) => code))];
    if (codes.length === 0 || !(await reader.find(oarsCodes, { list: { eq: list } }))) continue;
    const where = { list: { eq: list }, code: { in: codes }, active: { eq: true } };
    activeCodes.set(list, new Set((await reader.select(oarsCodes, { where })).map(({ code }) => code)));
  }

  return (line: CodedLine) =>
    codesOf(line)
      .filter(({ list, code }) => activeCodes.get(list)?.has(code) === false)
      .map(({ list, words, code }) => ({
        code: 'UNKNOWN_OARS_CODE',
        message: `The ${words} ${code} is not an active code in the OARS list ${list}. Correct it, or import the list again.`,
      }));
}
