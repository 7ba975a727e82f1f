import { isObject, type Value, type ValueObject } from '../../values';
import { childName, type FieldRule } from './field-rule';

/** Where a value stands. */
export interface Place {
  /** The field that it is indexed under. */
  readonly name: string;
  /** As `name`, but always with the indexes of arrays. */
  readonly location: string;
  readonly rule: FieldRule;
}

export interface DocumentVisitor {
  /** Hears of arrays and objects too, before their members, since geo analyzers take them whole. */
  value(place: Place, value: Value): void;
  absent?(place: Place): void;
}

/** Visits the values of a document that a rule selects, in the document's order. */
export function walkDocument(document: ValueObject, rule: FieldRule, visitor: DocumentVisitor): void {
  walkObject({ name: '', location: '', rule }, document, visitor);
}

function attributePlace(parent: Place, attribute: string, rule: FieldRule): Place {
  const name = childName(parent.name, attribute);
  return { name, location: parent.location === parent.name ? name : childName(parent.location, attribute), rule };
}

function walkObject(place: Place, object: ValueObject, visitor: DocumentVisitor): void {
  const { fields, otherFields } = place.rule;
  for (const [attribute, rule] of fields) {
    const child = attributePlace(place, attribute, rule);
    if (Object.hasOwn(object, attribute)) walkValue(child, object[attribute]!, visitor);
    else walkAbsent(child, visitor);
  }
  if (!otherFields) return;
  for (const [attribute, value] of Object.entries(object)) {
    if (!fields.has(attribute)) walkValue(attributePlace(place, attribute, otherFields), value, visitor);
  }
}

function walkAbsent(place: Place, visitor: DocumentVisitor): void {
  if (place.rule.notesAbsence) visitor.absent?.(place);
  if (place.rule.arrays !== 'expand') walkObject(place, {}, visitor);
}

function walkValue(place: Place, value: Value, visitor: DocumentVisitor, isElement = false): void {
  const { name, location, rule } = place;
  if (rule.arrays === 'expand' && !isElement && !Array.isArray(value)) return;
  visitor.value(place, value);
  if (isObject(value)) walkObject(place, value, visitor);
  else if (!Array.isArray(value)) {
    if (rule.fields.size > 0) walkObject(place, {}, visitor);
  } else if (rule.arrays === 'flatten' || rule.arrays === 'track' || (rule.arrays === 'expand' && !isElement)) {
    value.forEach((element, index) => {
      const elementName = rule.arrays === 'track' ? childName(name, index) : name;
      walkValue({ name: elementName, location: childName(location, index), rule }, element, visitor, true);
    });
  }
}
