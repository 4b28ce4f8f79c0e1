// The overlays that come from files, each with a button that takes it away.
import type { Offer } from "../calls.ts";
import { byId, element } from "./dom.ts";
import { busy, complain } from "./notices.ts";

export class OverlayList {
  private readonly apply: (offers: readonly Offer[]) => Promise<void>;
  private offers: readonly Offer[] = [];

  constructor(apply: (offers: readonly Offer[]) => Promise<void>) {
    this.apply = apply;
  }

  add(offers: readonly Offer[]): Promise<void> {
    return this.change([...this.offers, ...offers]);
  }

  private change(offers: readonly Offer[]): Promise<void> {
    complain("");
    return busy(async () => {
      await this.apply(offers);
      this.offers = offers;
      byId("overlays").replaceChildren(...offers.map((offer) => this.itemOf(offer)));
    });
  }

  private itemOf(offer: Offer): HTMLElement {
    const [item, button] = [element("li"), element("button", "×")];
    button.setAttribute("type", "button");
    button.ariaLabel = `Remove ${offer.name}`;
    button.addEventListener("click", () => this.change(this.offers.filter((each) => each !== offer)));
    item.append(element("span", offer.name), button);
    return item;
  }
}
