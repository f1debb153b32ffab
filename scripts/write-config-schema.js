import { writeFileSync } from 'node:fs';
import { CONFIG_SCHEMA } from '../dist/src/config/schema.js';

const schema = { $schema: 'http://json-schema.org/draft-07/schema#', title: 'wsqlc.config.json', ...CONFIG_SCHEMA };
writeFileSync('dist/config.schema.json', `${JSON.stringify(schema, null, 2)}\n`);
