//! Small services of the browser.

use gloo::events::EventListener;
use gloo::file::{Blob, ObjectUrl};
use gloo::timers::callback::Timeout;
use gloo::utils::{body, document, document_element, window};
use wasm_bindgen::prelude::*;
use web_sys::{Element, EventTarget, HtmlElement, ResizeObserver};
use yew::prelude::*;

/// A browser does not say when it has fetched a download, so its address is kept this long.
const DOWNLOAD_START_MS: u32 = 60_000;
/// What an element is taken to be until it has been measured.
const ASSUMED_WIDTH: i32 = 640;
/// Paper is narrower than most frames, so more lines wrap on it.
const ROOM_FOR_WRAPPING: f64 = 1.15;

pub fn hash() -> String {
    window().location().hash().unwrap_or_default()
}

/// The address of the site, with its closing slash.
pub fn folder() -> String {
    let address = window().location().href().unwrap_or_default();
    let page = address.split(['#', '?']).next().unwrap_or_default();
    page[..page.rfind('/').map_or(0, |slash| slash + 1)].into()
}

/// The address of a file of this release, which the build writes into `index.html`.
pub fn release_file(name: &str) -> String {
    body().get_attribute(&format!("data-{name}")).unwrap_or_default()
}

/// The worker of `www/script/early-worker.ts`, and whether it has loaded. It is given away once, since its owner ends it.
pub fn take_early_worker() -> Option<(web_sys::Worker, bool)> {
    let global = |name: &str| js_sys::Reflect::get(&window(), &name.into()).unwrap_or_default();
    let worker: web_sys::Worker = global("earlyWorker").dyn_into().ok()?;
    _ = js_sys::Reflect::delete_property(&window(), &"earlyWorker".into());
    Some((worker, global("isEarlyWorkerReady").is_truthy()))
}

pub fn cores() -> usize {
    (window().navigator().hardware_concurrency() as usize).max(1)
}

pub fn media_matches(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|list| list.matches())
}

pub fn set_flag(name: &str, value: Option<&str>) {
    _ = match value {
        Some(value) => document_element().set_attribute(name, value),
        None => document_element().remove_attribute(name),
    };
}

pub fn download(name: &str, media_type: &str, bytes: &[u8]) {
    let address = ObjectUrl::from(Blob::new_with_options(bytes, Some(media_type)));
    let link: HtmlElement = document().create_element("a").unwrap_throw().unchecked_into();
    _ = (link.set_attribute("href", &address), link.set_attribute("download", name));
    link.click();
    Timeout::new(DOWNLOAD_START_MS, move || drop(address)).forget();
}

#[wasm_bindgen(js_namespace = altl)]
extern "C" {
    /// `www/script/clipboard.ts`.
    #[wasm_bindgen(js_name = copy)]
    fn copy_to_clipboard(text: &str) -> js_sys::Promise;
}

/// Whether it worked.
pub async fn copy(text: &str) -> bool {
    copy_to_clipboard(text).await.is_ok_and(|is_copied| is_copied.is_truthy())
}

/// Of the window, and of the answers where they scroll by themselves.
pub fn scroll_to_top() {
    window().scroll_to_with_x_and_y(0.0, 0.0);
    document().query_selector(".answers").into_iter().flatten().for_each(|answers| answers.set_scroll_top(0));
}

/// Where service workers are missing or refused, the page simply needs its host.
pub fn keep_for_offline_use() {
    let container = js_sys::Reflect::get(&window().navigator(), &"serviceWorker".into()).ok();
    if let Some(container) = container.filter(JsValue::is_object) {
        let registered = container.unchecked_into::<web_sys::ServiceWorkerContainer>().register("service-worker.js");
        yew::platform::spawn_local(async { _ = registered.await });
    }
}

/// Calls back whenever an element's size changes, until it is dropped.
pub struct SizeWatch {
    observer: ResizeObserver,
    _callback: Closure<dyn Fn()>,
}

impl SizeWatch {
    pub fn new(element: Element, changed: impl Fn(&Element) + 'static) -> Self {
        let watched = element.clone();
        let callback = Closure::<dyn Fn()>::new(move || changed(&watched));
        let observer = ResizeObserver::new(callback.as_ref().unchecked_ref()).unwrap_throw();
        observer.observe(&element);
        Self { observer, _callback: callback }
    }
}

impl Drop for SizeWatch {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}

/// An estimate on the generous side, since the host lays its page out for print before a frame can tell it anything.
pub fn printed_height() -> f64 {
    let elements = |selector| {
        let found = document().query_selector_all(selector).unwrap_throw();
        (0..found.length()).filter_map(move |index| found.get(index)?.dyn_into::<Element>().ok())
    };
    let stacked: i32 =
        elements("header, .listing, .cm-scroller, .problems, .answers").map(|part| part.scroll_height()).sum();
    let rows = |lanes: &Element| lanes.get_attribute("data-printed-rows")?.parse::<i32>().ok();
    let further: i32 = elements(".scrolls").map(|lanes| (rows(&lanes).unwrap_or(1) - 1) * lanes.scroll_height()).sum();
    f64::from(stacked + further) * ROOM_FOR_WRAPPING
}

/// Whether the page is being laid out for print.
#[hook]
pub fn use_printing() -> bool {
    let is_printing = use_state_eq(|| media_matches("print"));
    let setter = is_printing.setter();
    use_effect_with((), move |()| {
        let listen = |target: &EventTarget, event, is_printing: fn() -> bool| {
            let setter = setter.clone();
            EventListener::new(target, event, move |_| setter.set(is_printing()))
        };
        let media = window().match_media("print").ok().flatten();
        let listeners = (
            listen(&window(), "beforeprint", || true),
            listen(&window(), "afterprint", || false),
            media.map(|media| listen(&media, "change", || media_matches("print"))),
        );
        move || drop(listeners)
    });
    *is_printing
}

/// An element's width in pixels.
#[hook]
pub fn use_width(node: &NodeRef) -> f64 {
    let width = use_state_eq(|| ASSUMED_WIDTH);
    let setter = width.setter();
    use_effect_with(node.clone(), move |node| {
        let measure = move |element: &Element| setter.set(element.client_width());
        let watch = node.cast::<Element>().inspect(&measure).map(|element| SizeWatch::new(element, measure));
        move || drop(watch)
    });
    f64::from(*width)
}
