/** The fields of Discord's components that the tests look at. */
export interface Component {
  type: number;
  content?: string;
  label?: string;
  custom_id?: string;
  components?: Component[];
  options?: { label: string; value: string; description?: string }[];
  items?: { media: { url: string }; description?: string }[];
  file?: { url: string };
}

export interface Body {
  flags?: number;
  content?: string;
  components?: Component[];
  attachments?: { id: number; filename: string; description?: string }[];
  allowed_mentions?: { parse?: string[] };
  nonce?: string;
  enforce_nonce?: boolean;
  message_reference?: { message_id: string };
}

const COMPONENTS_V2 = 1 << 15;
const [ROW, BUTTON, MENU, TEXT, GALLERY] = [1, 2, 3, 10, 12];

export const flattened = (components: Component[] = []): Component[] =>
  components.flatMap((component) => [component, ...flattened(component.components)]);

export const wordsIn = ({ components }: Body) =>
  flattened(components)
    .flatMap(({ content }) => content ?? [])
    .join('\n');

/** Buttons and menu options alike. */
export const controlsIn = ({ components }: Body) =>
  flattened(components).flatMap(({ type, label = '', custom_id = '', options = [] }) =>
    type === BUTTON
      ? [{ label, data: { component_type: BUTTON, custom_id } }]
      : options.map(({ label, value }) => ({ label, data: { component_type: MENU, custom_id, values: [value] } })),
  );

/** Each of Discord's documented limits that a message breaks. */
export function brokenLimits(body: Body, fileNames: string[]): string[] {
  const broken: string[] = [];
  const within = (what: string, size: number, least: number, most: number) => {
    if (size < least || size > most) broken.push(`${what} is ${size}, outside ${least}-${most}`);
  };
  const unique = (what: string, values: string[]) =>
    within(`repeated ${what}`, values.length - new Set(values).size, 0, 0);
  const all = flattened(body.components);
  if (!((body.flags ?? 0) & COMPONENTS_V2) || body.content) broken.push('layout components need their flag, alone');
  within('components', all.length, 1, 40);
  within('text', all.map(({ content = '' }) => content).join('').length, 0, 4000);
  within('nonce', body.nonce?.length ?? 0, 0, 25);
  within('files', fileNames.length, 0, 10);
  unique('file names', fileNames);
  unique(
    'custom ids',
    all.flatMap(({ custom_id }) => custom_id ?? []),
  );
  for (const { description = '' } of body.attachments ?? []) within('alt text', description.length, 0, 1024);
  for (const {
    type,
    content = '',
    label = '',
    custom_id = '',
    components = [],
    options = [],
    items = [],
    file,
  } of all) {
    if (type === TEXT) within('text display', content.trim().length, 1, 4000);
    if (type === ROW) within('row', components.length, 1, components.some((one) => one.type === MENU) ? 1 : 5);
    if (type === BUTTON) within('button label', label.trim().length, 1, 80);
    if (type === BUTTON || type === MENU) within('custom id', custom_id.length, 1, 100);
    if (type === MENU) within('options', options.length, 1, 25);
    if (type === GALLERY) within('gallery', items.length, 1, 10);
    unique(
      'option values',
      options.map(({ value }) => value),
    );
    for (const option of options) {
      within('option label', option.label.length, 1, 100);
      within('option value', option.value.length, 1, 100);
      within('option description', option.description?.length ?? 0, 0, 100);
    }
    for (const { description = '' } of items) within('picture description', description.length, 0, 1024);
    for (const { url } of [...items.map(({ media }) => media), ...(file ? [file] : [])])
      if (!fileNames.includes(url.replace('attachment://', ''))) broken.push(`${url} is not attached`);
  }
  return broken;
}
